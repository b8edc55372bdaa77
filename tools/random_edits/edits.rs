//! Random edits of a program's input, output and declarations.
//!
//! Nothing here knows which edits are harmless. Each list of choices has a `usual` part, with what
//! owners commonly write, and an `odd` part, with mistakes and rarities. Most choices are usual, so
//! that many sources are accepted, and a harmful edit often stands alone among harmless ones.
//!
//! No edit gives a constant another value on purpose, since the output is compared with the
//! unedited program's. In a snippet, `;` separates lines, and `@` stands for a new label.

use crate::program::Program;
use crate::random::Random;

const MAX_EDITS: usize = 4;
/// One choice in this many is taken from the odd part of its list.
const ODD_ONE_IN: usize = 4;
/// A choice that is made several times for one statement is odd only once in this many.
const ODD_PART_ONE_IN: usize = 14;

/// The kinds of edit. One that is listed twice is made twice as often.
const EDITS: &[fn(&mut Program, &mut Random)] = &[
    rewrite_write,
    rewrite_write,
    rewrite_write,
    change_format,
    change_format,
    add_printing,
    add_printing,
    add_own_file,
    rearrange_write,
    change_file_statement,
    add_file_statement,
    add_declaration,
    add_declaration,
    change_array,
    move_constant_to_declaration,
];

struct Choices {
    usual: &'static [&'static str],
    odd: &'static [&'static str],
}

#[rustfmt::skip]
const FIELDS: Choices = Choices {
    usual: &["E15.7", "E16.8", "E20.10", "1PE15.7", "ES16.7", "D18.8", "G16.7", "E13.5", "F20.9"],
    odd: &[
        "F9.2", "F5.2", "E8.7", "E14.7", "2PF15.7", "-1PF15.7", "2PE15.7", "1PG15.7", "RD,E12.3",
        "RU,E12.3", "E15.7E3", "EN15.4", "I15", "A4", "Z8", "L2", "E15.0", "F0.4", "T3,E15.7",
        "TL4,E15.7", "/E15.7", "E15.7,'1'", "F12.4,'E2'", "'-',F0.5", "SP,E15.7", "E15.7,TL6",
        "2E15.7", "DC,E15.7", "E15.7,:",
    ],
};

/// The ways to spell a label, in which `#` stands for its name.
#[rustfmt::skip]
const LABELS: Choices = Choices {
    usual: &[" #=", "   #= ", " # =", ", #="],
    odd: &["#=", " #:", " # ", " #(SI)=", " #=1", " #=-", " OLD #=", " #2=", " ", " HL=", " HX="],
};

/// The ways to print a variable, which `#` stands for.
#[rustfmt::skip]
const ITEMS: Choices = Choices {
    usual: &["#"],
    odd: &["#*5.678", "-#", "(#)", "#+1.", "INT(#)", "HL", "HX", "T", "XARC", "I", "#,#", "1.5"],
};

#[rustfmt::skip]
const UNITS: Choices = Choices {
    usual: &["6", "6", "*", "UNIT=6"],
    odd: &["7", "1", "0", "3", "4", "5", "IBIN", "IBIN+5", "06"],
};

#[rustfmt::skip]
const PRINTING: Choices = Choices {
    usual: &[
        "PRINT*,'C3X VANE, RUN 149'", "WRITE(6,@);@ FORMAT(1H1,9X,'THE VANE''S SUCTION SIDE'//)",
        "WRITE(6,'(A)')' -----'", "WRITE(6,*)", "WRITE(6,*)'XARC=',XARC",
        "WRITE(6,@)I,DX;@ FORMAT(6H STEP=,I8,5H  DX=,1PE12.4)",
        "WRITE(6,'(2(A8,F12.5))')'ARC=',ARC,'DIA=',DIA", "HSI=HL*5.678;PRINT*,'HSI=',HSI",
        "IF(X.GT.0.1)PRINT*,'PAST THE THROAT'",
    ],
    odd: &[
        "PRINT*,'HL=',HL", "PRINT*,'HX=',HX", "PRINT*,'hx =',HL", "PRINT*,' T=1500.'",
        "PRINT*,'H','L=',DELT", "WRITE(6,@)HL;@ FORMAT(2H H,2HX=,E15.7)", "PRINT*,X,HL",
        "PRINT*,X,HX,DEL,THETA,DELT", "PRINT*,'0.1 0.2 0.3 0.4 0.5'", "WRITE(6,'(I5)')XMAX",
        "WRITE(6,'(A,$)')' HL=';PRINT*,'',DEL", "WRITE(6,'(A)',ADVANCE='NO')' TAD= 1'",
        "WRITE(6,'(A3,E15.7)')' T=OTAL',TTZERO", "WRITE(6,105)TTZERO", "WRITE(6,100)X,UX",
        "WRITE(6,211)X", "WRITE(6,@)DX,DIA;@ FORMAT(' DX=',E15.7,:,' P=')", "WRITE(6,'(F8.2)')I",
        "PRINT*,('STEP',I=1,2)", "PRINT*,'N=',1/IZERO", "WRITE(6)X", "WRITE(6,'(E15.7')X",
        "PRINT*,'0HL=',DEL", "IF(IP+1.EQ.IPS)WRITE(6,'(A,E15.7)')' HX=',HX", "HL=HL*5.678",
    ],
};

#[rustfmt::skip]
const OWN_FILE_WRITES: Choices = Choices {
    usual: &[
        "WRITE(7,*)X,HL", "WRITE(7,'(2F12.5)')X*12.,HL*5.678",
        "IF(X.GT.0.1)THEN;WRITE(7,@)I,XARC;END IF;@ FORMAT(I8,1X,E12.4)",
        "DO @ JJ=1,2;@ WRITE(7,*)JJ,X", "WRITE(7,*)X;CLOSE(7)",
    ],
    odd: &[
        "WRITE(7,*)'HX=',HL", "WRITE(7,'(I5)')X", "WRITE(7,*)(X,I=1,2)", "WRITE(7)X;WRITE(7,*)X",
        "IU=4;WRITE(IU,*)0.,0.", "WRITE(4,*)X", "WRITE(7,*,IOSTAT=IP)X", "WRITE(7,*)X;REWIND 7",
        "DO @ I=1,2;@ WRITE(7,*)X", "WRITE(7,'(A)')", "WRITE(7,'(1X)')X", "WRITE(7,*)MOD(I,IZERO)",
    ],
};

#[rustfmt::skip]
const OWN_FILE_OPENS: Choices = Choices {
    usual: &["CONTINUE", "OPEN(7,FILE='PLOT.DAT')", "OPEN(UNIT=7,STATUS='new',FILE='H.TXT')"],
    odd: &[
        "OPEN(7,FILE='O.OUT')", "OPEN(7,FILE='.//v1.OUT')", "OPEN(7,FILE='P',STATUS='OLD')",
        "OPEN(7,FILE='P',FORM='UNFORMATTED')", "OPEN(7,FILE='P',ACTION='READ')",
        "OPEN(7,FILE='P',RECL=4)", "OPEN(7,FILE='NONE/P')", "OPEN(7,FILE='N'//'.OUT')",
    ],
};

#[rustfmt::skip]
const FILE_STATEMENTS: &[&str] = &[
    "CLOSE(6)", "CLOSE(3)", "CLOSE(4)", "CLOSE(7)", "CLOSE(6,STATUS='DELETE')", "CLOSE(IBIN+5)",
    "REWIND 6", "REWIND(4)", "BACKSPACE 6", "ENDFILE 6", "READ(*,*)", "READ(5,*)SPARE", "READ(4,*)",
    "READ(3,*)SPARE", "OPEN(6,FILE='O.OUT')", "OPEN(6,FILE='OTHER')", "OPEN(4,FILE='N.OUT')",
    "OPEN(8,FILE='LOG',STATUS='NEW')", "OPEN(1,FILE='ERRORS')", "OPEN(6,DECIMAL='COMMA')",
];

/// Changes to the statements that open and read files, each as `OLD>NEW`.
#[rustfmt::skip]
const FILE_CHANGES: Choices = Choices {
    usual: &[
        "'O.OUT'>'RESULT.TXT'", "'NEW'>'UNKNOWN'", "'NEW'>'REPLACE',FORM='FORMATTED'",
        "'OLD'>'OLD',ACTION='READ'", ",STATUS='OLD'>", "OPEN(>OPEN(UNIT=",
    ],
    odd: &[
        "'NEW'>'OLD'", "'OLD'>'NEW'", "'OLD'>'REPLACE'", "'NEW'>'NEW',ACTION='READ'",
        "'NEW'>'NEW',ROUND='DOWN'", "'NEW'>'NEW',RECL=40", "'OLD'>'OLD',POSITION='APPEND'",
        "'OLD'>'OLD',BLANK='ZERO'", "'O.OUT'>'v1.OUT'", "OPEN(3>OPEN(8", "OPEN(4>OPEN(3",
        "(I3)>(I2)", "(I3)>(I4)", "(3,100)>(3,*)", "XS(I),VS(I)>VS(I),XS(I)", "(4,*)>(4,'(2F8.2)')",
        "VS(I),I=1,>VS(I),I=2,", "OPEN(>IF(XMAX.GT.9.)OPEN(",
    ],
};

/// Declarations, in which `#` stands for a name.
#[rustfmt::skip]
const DECLARATIONS: Choices = Choices {
    usual: &[
        "SAVE", "DATA #/0/", "REAL SPARE@", "DIMENSION W@(50)", "PARAMETER (PI@=3.14159)",
        "CHARACTER*40 TITLE@", "DATA G@/32.174/", "DOUBLE PRECISION Z@",
    ],
    odd: &[
        "REAL #", "INTEGER #", "DOUBLE PRECISION #", "REAL*8 #", "INTEGER*1 #", "INTEGER*2 #",
        "COMPLEX #", "LOGICAL #", "DIMENSION #(3)", "DATA #/1/", "DATA #/2/;DATA #/0/",
        "DATA #/0/,#/3/", "DATA #/-0./", "REAL #/2./", "REAL::#=1.5", "PARAMETER (#=1)",
        "PARAMETER #=1.", "PARAMETER B=1.", "EQUIVALENCE (#,T)", "EQUIVALENCE (#,SPARE)",
        "EQUIVALENCE (XARC,#)", "COMMON #", "COMMON /SHARED/ #", "EXTERNAL #", "VOLATILE #",
        "IMPLICIT REAL*8(A-H,O-Z)", "IMPLICIT INTEGER(X)", "IMPLICIT INTEGER(R)",
        "IMPLICIT INTEGER*1(I-N)", "IMPLICIT REAL(I-N)", "NAMELIST /ALL/ #",
    ],
};

/// The ways to give a constant `#` its own value `%` in a declaration.
#[rustfmt::skip]
const CONSTANT_DECLARATIONS: Choices = Choices {
    usual: &["DATA #/%/", "PARAMETER (#=%)", "REAL #/%/", "REAL,PARAMETER::#=%"],
    odd: &[
        "DATA #/2./;DATA #/%/", "DATA #/%/;DATA #/2./", "DATA #/0./;DATA #/%/", "DATA #,#/2.,%/",
        "REAL #/2./;DATA #/%/", "PARAMETER #=%", "INTEGER #;DATA #/%/", "REAL*8 #;DATA #/%/",
    ],
};

const CONSTANTS: &[&str] = &["ALENTH", "TTZERO", "PTZERO", "UCRIT", "AK", "UIN", "DIA"];

/// Makes a few random edits.
pub fn edit(program: &mut Program, random: &mut Random) {
    for _ in 0..=random.below(MAX_EDITS) {
        random.pick(EDITS)(program, random);
    }
}

impl Choices {
    fn pick(&self, random: &mut Random, odd_one_in: usize) -> &'static str {
        if random.one_in(odd_one_in) {
            random.pick(self.odd)
        } else {
            random.pick(self.usual)
        }
    }
}

/// Draws the index of a statement whose code has this property, if there is one.
fn pick_statement(
    program: &Program,
    random: &mut Random,
    is_wanted: impl Fn(&str) -> bool,
) -> Option<usize> {
    let indices = program.find(is_wanted);
    if indices.is_empty() {
        return None;
    }
    Some(random.pick(&indices))
}

/// Whether a statement is one of the original's that print a station's results.
fn prints_station(code: &str) -> bool {
    let has_station_format = code.starts_with("WRITE(6,10") || code.starts_with("WRITE(6,90");
    (has_station_format && !code.ends_with("ANS")) || code.starts_with("PRINT*,X,")
}

/// Draws a position for a new statement. It is mostly among the `WRITE`s or near the start, and
/// otherwise after any assignment.
fn pick_position(program: &Program, random: &mut Random) -> usize {
    let follows = match random.below(4) {
        0 => pick_statement(program, random, |code| code.starts_with("CALL READIN")),
        1 => pick_statement(program, random, is_assignment),
        _ => pick_statement(program, random, prints_station),
    };
    follows.map_or(0, |index| index + 1)
}

fn is_assignment(code: &str) -> bool {
    code.split_once('=')
        .is_some_and(|(target, _)| target.chars().all(|c| c.is_ascii_alphanumeric()))
}

/// Writes one of the `WRITE`s of results anew, with other labels, fields, items and format.
fn rewrite_write(program: &mut Program, random: &mut Random) {
    let Some(index) = pick_statement(program, random, prints_station) else {
        return;
    };
    let code = program.remove(index);
    let (has_labels, list) = match code.strip_prefix("PRINT*,") {
        Some(list) => (false, list),
        None => (true, code.split_once(')').map_or("", |(_, list)| list)),
    };

    let mut labels = Vec::new();
    let mut items = Vec::new();
    for name in list.split(',') {
        let label = LABELS.pick(random, ODD_PART_ONE_IN).replace('#', name);
        labels.push(if has_labels { label } else { " ".into() });
        items.push(ITEMS.pick(random, ODD_PART_ONE_IN).replace('#', name));
    }
    let position = random.below(items.len());
    match random.below(12) {
        0 => items.swap(0, position),
        1 => labels.swap(0, position),
        2 => drop(items.remove(position)),
        3..=5 => {
            labels.push(" XARC=".into());
            items.push("XARC".into());
        }
        _ => {}
    }

    let unit = UNITS.pick(random, ODD_PART_ONE_IN);
    program.may_print_less |= !UNITS.usual.contains(&unit);
    program.insert(index + 1, &write_statement(unit, &labels, &items, random));
}

/// Makes a `WRITE` of labelled items, in one of the ways in which that can be written.
fn write_statement(unit: &str, labels: &[String], items: &[String], random: &mut Random) -> String {
    let mut fields = Vec::new();
    for _ in labels {
        fields.push(FIELDS.pick(random, ODD_PART_ONE_IN));
    }
    let format_with = |spell: fn(&str) -> String| {
        let pairs = labels.iter().zip(&fields);
        let parts: Vec<String> = pairs
            .map(|(label, field)| format!("{},{field}", spell(label)))
            .collect();
        parts.join(",")
    };
    let labelled_items: Vec<String> = labels
        .iter()
        .zip(items)
        .map(|(label, item)| format!("'{label}',{item}"))
        .collect();

    let (format, list) = match random.below(6) {
        0 => return format!("WRITE({unit},FMT=*){}", labelled_items.join(",")),
        1 => (format_with(|label| format!("'{label}'")), items),
        2 => (
            format_with(|label| format!("{}H{label}", label.len())),
            items,
        ),
        3 => (format_with(|_| "A".into()), &labelled_items[..]),
        4 => (format_with(|_| "1X,A10".into()), &labelled_items[..]),
        _ => {
            let count = random.pick(&[labels.len(), labels.len(), 9, 2]);
            (format!("{count}(A,{})", fields[0]), &labelled_items[..])
        }
    };
    let list = list.join(",");
    if random.one_in(2) {
        format!("WRITE({unit},FMT=\"({format})\"){list}")
    } else {
        format!("WRITE({unit},FMT=@){list};@ FORMAT({format})")
    }
}

/// Changes one field of a `FORMAT`, or all of them.
fn change_format(program: &mut Program, random: &mut Random) {
    let is_format = |code: &str| code.starts_with("FORMAT") && code.contains("=,E15.7");
    let Some(index) = pick_statement(program, random, is_format) else {
        return;
    };
    let field = format!("=,{}", FIELDS.pick(random, ODD_ONE_IN));
    let code = &mut program.statements[index].code;
    *code = code.replacen("=,E15.7", &field, random.pick(&[1, 3]));
}

fn add_printing(program: &mut Program, random: &mut Random) {
    let position = pick_position(program, random);
    program.insert(position, PRINTING.pick(random, ODD_ONE_IN));
}

fn add_own_file(program: &mut Program, random: &mut Random) {
    let position = pick_position(program, random);
    program.insert(position, OWN_FILE_WRITES.pick(random, ODD_ONE_IN));
    if let Some(index) = pick_statement(program, random, |code| code.starts_with("CALL READIN")) {
        program.insert(index, OWN_FILE_OPENS.pick(random, ODD_ONE_IN));
    }
}

/// Drops, moves, doubles, repeats or skips one of the `WRITE`s of results.
fn rearrange_write(program: &mut Program, random: &mut Random) {
    let Some(index) = pick_statement(program, random, prints_station) else {
        return;
    };
    let code = program.remove(index);
    let nearby = (index + random.below(25)).saturating_sub(20);
    let anywhere = pick_position(program, random);
    match random.below(12) {
        0 => program.insert(nearby, &code),
        1 => program.insert(anywhere, &code),
        2 => program.insert(index, &format!("{code};{code}")),
        3 => program.insert(index, &format!("DO @ JJ=1,2;@ {code}")),
        4 => program.insert(index, &format!("IF(X.GT.0.1){code}")),
        5 => program.insert(index, &format!("GO TO @;{code};@ CONTINUE")),
        _ => program.may_print_less = true,
    }
}

/// Changes, moves or drops a statement that opens or reads a file.
fn change_file_statement(program: &mut Program, random: &mut Random) {
    if random.one_in(ODD_ONE_IN) {
        let Some(index) = pick_statement(program, random, |code| code.starts_with("OPEN")) else {
            return;
        };
        let code = program.remove(index);
        // What is printed before the output is opened goes to the screen.
        program.may_print_less |= code.contains("6,");
        if random.one_in(2) {
            let position = pick_position(program, random);
            program.insert(position, &code);
        }
        return;
    }

    let change = FILE_CHANGES.pick(random, ODD_ONE_IN);
    if let Some((old, new)) = change.split_once('>')
        && let Some(index) = pick_statement(program, random, |code| code.contains(old))
    {
        let code = &mut program.statements[index].code;
        *code = code.replacen(old, new, 1);
    }
}

/// Adds a statement such as `CLOSE`: at the program's end, beside a `READ`, or anywhere.
fn add_file_statement(program: &mut Program, random: &mut Random) {
    let statement = random.pick(FILE_STATEMENTS);
    let stop = pick_statement(program, random, |code| code == "STOP");
    let read = pick_statement(program, random, |code| code.starts_with("READ("));
    match (random.below(3), stop, read) {
        (0, Some(stop), _) => program.insert_under_label(stop, statement),
        (1, _, Some(read)) => program.insert(read + random.below(2), statement),
        _ => {
            let position = pick_position(program, random);
            program.insert(position, statement);
        }
    }
}

/// Adds a declaration to a program unit, mostly about a name that the unit uses.
fn add_declaration(program: &mut Program, random: &mut Random) {
    let ends = program.find(|code| code == "END");
    // The main program comes first, and has no header.
    let (start, end) = if random.one_in(2) {
        (0, ends[0])
    } else {
        let routine = 1 + random.below(ends.len() - 1);
        (ends[routine - 1] + 2, ends[routine])
    };

    let mut names = Vec::new();
    for statement in &program.statements[start..end] {
        if let Some((_, right)) = statement.code.split_once('=') {
            let words = right.split(|c: char| !c.is_ascii_alphanumeric());
            names.extend(words.filter(|word| word.starts_with(char::is_alphabetic)));
        }
    }
    names.extend(["I", "J", "R", "XARC", "ARC", "ILAST"]);
    let name = random.pick(&names);
    let declaration = DECLARATIONS.pick(random, 2).replace('#', name);
    program.insert(start, &declaration);
}

/// Changes the size of an array, or gives one of its elements a value.
fn change_array(program: &mut Program, random: &mut Random) {
    let Some(index) = pick_statement(program, random, |code| code.starts_with("DIMENSION")) else {
        return;
    };
    let code = program.statements[index].code.clone();
    let arrays: Vec<&str> = code["DIMENSION ".len()..].split(',').collect();
    let array = random.pick(&arrays);
    let name = array.split('(').next().unwrap_or_default();

    if random.one_in(3) {
        let value = random.pick(&["0.", "0.", "1."]);
        let element = 1 + random.below(4);
        program.insert(index + 1, &format!("DATA {name}({element})/{value}/"));
    } else {
        let size = random.pick(&["500", "999", "250", "40", "*", "2", "5", "0:300", "300,2"]);
        program.statements[index].code = code.replacen(array, &format!("{name}({size})"), 1);
    }
}

/// Replaces the assignment of a constant by a declaration.
fn move_constant_to_declaration(program: &mut Program, random: &mut Random) {
    let name = random.pick(CONSTANTS);
    let prefix = format!("{name}=");
    let Some(index) = pick_statement(program, random, |code| code.starts_with(&prefix)) else {
        return;
    };
    let code = program.remove(index);
    let declaration = CONSTANT_DECLARATIONS
        .pick(random, ODD_ONE_IN)
        .replace('#', name)
        .replace('%', &code[prefix.len()..]);
    program.insert(0, &declaration);
}
