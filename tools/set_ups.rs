//! Usage: set_ups BLADEHEAT COUNT SEED COMPILER [FLAG]...
//!
//! Checks how bladeheat reads a constant from a source, against what a compiler makes of it.
//!
//! In the current folder, it writes small programs that set TTZERO, the total temperature, in many
//! ways, simple and tricky.
//!
//! For each program that compiles and runs, bladeheat must either find the value that the program
//! prints, or refuse to give one. It must not refuse a program that has only simple snippets.
//!
//! A program is built from snippets of the form `declarations|statements|routines`, in which:
//!
//! - `;` separates lines;
//! - `@` stands for the variable that is set, TTZERO or T0;
//! - `%` stands for a random number;
//! - `$` stands for the snippet's number in its program, which keeps names and labels distinct.

mod random;

use std::error::Error;
use std::process::{Command, Stdio};
use std::{env, fs};

use random::Random;

/// The snippets that bladeheat must follow.
const SIMPLE_SNIPPETS: &[&str] = &[
    "|@=%",
    "|@=%*1.8",
    "|@=@*1.8",
    "|@=@+459.67",
    "|TTZERO=T0*(1.+0.2*GAM**2)",
    "|TTZERO=SQRT(T0)*%",
    "|C$=%;@=(C$/999.)**3*@",
    "|@=%D0/3",
    "|N$=%;@=N$/7",
    "|@=EXP(ALOG(@)/3.)*%",
    "|@=@**0.98",
    "PARAMETER (C$=%)|@=C$**3/1.E6",
    "REAL, PARAMETER :: C$=%|@=C$",
    "DATA C$/%/|@=C$",
    "|@=C$;DATA C$/%/",
    "REAL C$/%/|@=C$",
    "DOUBLE PRECISION C$|C$=%;@=C$/3",
    "REAL M$|M$=0.9;@=@*M$",
    "|WRITE(7,*)'@=1.',@",
    "|IF(K.GT.0)X=2.",
    "|DO $1 J=1,3;X=X+@;$1 CONTINUE",
    "|CALL S$(@)|SUBROUTINE S$(A);WRITE(7,*)A;END",
    "|X=F$(@)|FUNCTION F$(A);F$=2*A;END",
    "|GO TO $1;X=1.;$1 CONTINUE",
    "CHARACTER*8 W$;LOGICAL L$|W$='A!B';L$=.TRUE.",
];

/// The snippets that bladeheat may refuse, but must not get wrong.
const TRICKY_SNIPPETS: &[&str] = &[
    "|@=%*(@/777.)**(-2)",
    "|@=%*(@/1234.)**7",
    "|WRITE(7,*)@;@=%*(@/999.)**5",
    "|IF(K.EQ.0)@=%",
    "|IF(K.EQ.1)@=%",
    "|IF(K.EQ.0)THEN;@=%;END IF",
    "|B$: IF(K.EQ.1)THEN;@=%;END IF B$",
    "|B$: DO J=1,3;@=@+1.;END DO B$",
    "|DO $1 J=1,3;$1 @=@+1.",
    "|DO WHILE(@.LT.3000.);@=@*2.;END DO",
    "|GO TO $1;@=%;$1 CONTINUE",
    "|$1 @=@+1.;N$=N$+1;IF(N$.LT.3)GO TO $1",
    "|IF(K)$1,$2,$1;$1 @=%;$2 CONTINUE",
    "|ASSIGN $1 TO N$;GO TO N$;@=%;$1 CONTINUE",
    "|SELECT CASE(K);CASE(1);@=%;END SELECT",
    "|READ(9,*)@",
    "|IF(K.EQ.0)READ(9,*)@",
    "|READ(9,*,END=$1)X,X,X,X,X,X,X,X,X;@=%;$1 REWIND 9",
    "CHARACTER*9 W$|W$='%';READ(W$,*)@",
    "NAMELIST /RIG/ TTZERO|OPEN(8,FILE='rig.nml');READ(8,RIG);CLOSE(8)",
    "|CALL S$(@)|SUBROUTINE S$(A);A=%;END",
    "|IF(K.EQ.0)CALL S$(@)|SUBROUTINE S$(A);CALL T$(A);END;SUBROUTINE T$(B);B=%;END",
    "|X=F$(@)|FUNCTION F$(A);A=%;F$=1.;END",
    "|WRITE(7,*)F$(@)|FUNCTION F$(A);A=%;F$=1.;END",
    "|CALL S$(*$1);@=%;$1 CONTINUE|SUBROUTINE S$(*);RETURN 1;END",
    "|CALL E$(X,@)|SUBROUTINE S$(A);ENTRY E$(B,A);A=%;END",
    "COMMON /G$/ @|CALL S$|SUBROUTINE S$;COMMON /G$/ A;A=%;END",
    "COMMON /G$/ X$,@|CALL S$|SUBROUTINE S$;COMMON /G$/ A(2);A(2)=%;END",
    "COMMON /G$/ X$,@|CALL S$|SUBROUTINE S$;COMMON /G$/ A,B;A=B;END",
    "COMMON /G$/ C$|@=C$|BLOCK DATA B$;COMMON /G$/ A;DATA A/%/;END",
    "EQUIVALENCE (@,C$)|C$=%",
    "DIMENSION C$(2);COMMON /G$/ X$,@;EQUIVALENCE (C$,X$)|C$(2)=%",
    "IMPLICIT REAL(K-M)|M$=0.9;@=@*(1+M$)",
    "IMPLICIT INTEGER(C)|C$=%;@=C$",
    "IMPLICIT DOUBLE PRECISION(A-H,O-Z)|C$=%;@=C$/3",
    "|INCLUDE 'rig.inc'",
    "INTEGER*8 C$|C$=%;@=C$",
    "INTEGER, PARAMETER :: K$=8;REAL(K$) M$|M$=%;@=M$",
    "|DATA @/%/",
    "REAL @/%/|",
    "REAL :: @=%|",
    "|CALL RANDOM_NUMBER(@)",
    "EXTERNAL SQRT|@=SQRT(%)|FUNCTION SQRT(A);SQRT=A;END",
    "DIMENSION ABS(2)|ABS(1)=%;@=ABS(1)",
    "|N$=3;@=(@/999.)**N$*%",
    "|ASSOCIATE(C$=>@);C$=%;END ASSOCIATE",
    "|BLOCK;REAL @;@=%;END BLOCK",
    "TARGET @;REAL, POINTER :: C$|C$=>@;C$=%",
];

const MAX_SNIPPETS_PER_PROGRAM: usize = 4;

/// A generated program.
struct Program {
    source: String,
    has_tricky_snippet: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().collect();
    let [_, bladeheat, count, seed, compiler, flags @ ..] = &arguments[..] else {
        return Err("usage: set_ups BLADEHEAT COUNT SEED COMPILER [FLAG]...".into());
    };
    let count: usize = count.parse()?;
    let mut random = Random::new(seed.parse()?);

    // Some snippets read or include these files.
    fs::write("rig.nml", "&RIG TTZERO=1601. /\n")?;
    fs::write("rig.inc", "      TTZERO=1602.\n")?;
    fs::write("fort.9", "1603.\n1604.\n1605.\n1606.\n")?;

    let mut equal = 0;
    let mut refused = 0;
    while equal + refused < count {
        let program = random_program(&mut random);
        fs::write("set-up.f", &program.source)?;
        let Some(expected) = compile_and_run(compiler, flags)? else {
            continue;
        };

        let found = value_from_bladeheat(bladeheat)?;
        if found == "null" && program.has_tricky_snippet {
            refused += 1;
        } else if found.parse() == Ok(expected) {
            equal += 1;
        } else {
            eprint!("{}", program.source);
            return Err(format!("gfortran gives {expected}, and bladeheat {found}").into());
        }
    }
    println!("constants: {equal} values equal gfortran's, {refused} are refused, and none differs");
    Ok(())
}

/// Builds and runs `set-up.f`, and returns the value that it prints. There is none if its snippets
/// cannot stand together, or if it does not print an ordinary number in time.
fn compile_and_run(compiler: &str, flags: &[String]) -> Result<Option<f32>, Box<dyn Error>> {
    let build = Command::new(compiler)
        .args(flags)
        .args(["-w", "-o", "set-up", "set-up.f"])
        .stderr(Stdio::null())
        .status()?;
    if !build.success() {
        return Ok(None);
    }

    let run = Command::new("timeout").args(["5", "./set-up"]).output()?;
    let printed = String::from_utf8(run.stdout)?.trim().parse::<f32>().ok();
    Ok(printed.filter(|value| value.is_normal()))
}

/// Returns the JSON text of the value that bladeheat finds for TTZERO in `set-up.f`. The tool is
/// built with plain `rustc`, so it has no JSON parser.
fn value_from_bladeheat(bladeheat: &str) -> Result<String, Box<dyn Error>> {
    let output = Command::new(bladeheat)
        .args(["source", "set-up.f", "--json"])
        .output()?;
    let report = String::from_utf8(output.stdout)?;

    let (_, after_name) = report
        .split_once(r#""name": "TTZERO""#)
        .ok_or("no report")?;
    let (_, after_key) = after_name.split_once(r#""value":"#).ok_or("no value")?;
    let (value, _) = after_key.split_once(',').ok_or("no value")?;
    Ok(value.trim().into())
}

/// Builds a program from a few random snippets. It ends by printing TTZERO.
fn random_program(random: &mut Random) -> Program {
    let mut declarations = String::new();
    let mut statements = String::from("K=0;TTZERO=1431.;T0=795.;GAM=1.3");
    let mut routines = String::new();
    let mut has_tricky_snippet = false;

    let snippet_count = 1 + random.below(MAX_SNIPPETS_PER_PROGRAM);
    for number in 1..=snippet_count {
        let template = if random.one_in(2) {
            has_tricky_snippet = true;
            random.pick(TRICKY_SNIPPETS)
        } else {
            random.pick(SIMPLE_SNIPPETS)
        };
        let snippet = fill_in(template, number, random);

        let sections = [&mut declarations, &mut statements, &mut routines];
        for (section, lines) in sections.into_iter().zip(snippet.split('|')) {
            // `IMPLICIT` must come before the other declarations.
            *section = if lines.starts_with("IMPLICIT") {
                format!("{lines};{section}")
            } else {
                format!("{section};{lines}")
            };
        }
    }
    if random.one_in(3) {
        statements += ";TTZERO=TTZERO+T0";
    }

    let lines =
        format!("{declarations};{statements};WRITE(*,'(ES18.10)')REAL(TTZERO);END;{routines}");
    Program {
        source: lines
            .split(';')
            .filter(|line| !line.is_empty())
            .map(in_fixed_form)
            .collect(),
        has_tricky_snippet,
    }
}

/// Replaces the placeholders in a snippet.
fn fill_in(template: &str, snippet_number: usize, random: &mut Random) -> String {
    let variable = random.pick(&["TTZERO", "TTZERO", "T0"]);
    let value = format!("{}.{}", 500 + random.below(2000), random.below(1000));
    template
        .replace('@', variable)
        .replace('$', &snippet_number.to_string())
        .replace('%', &value)
}

/// Lays a line out with its label, if it has one, in the first six columns.
fn in_fixed_form(line: &str) -> String {
    let code = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let label = &line[..line.len() - code.len()];
    format!("{label:6}{code}\n")
}
