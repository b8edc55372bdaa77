//! Usage: set_ups BLADEHEAT COUNT SEED COMPILER [FLAG]...
//!
//! Writes small programs that set TTZERO in many ways, plain and devious, in the current folder. For each that
//! compiles and runs, bladeheat must read the value that it prints, or refuse. It must not refuse one that is plain.

mod random;

use std::process::{Command, Stdio};
use std::{env, fs};

use random::Random;

/// Each way is `declarations | statements | routines`, with `;` between lines. `@` is a variable, `%` is a number,
/// and `$` makes labels and names its own.
#[rustfmt::skip]
const PLAIN: [&str; 25] = [
    "|@=%", "|@=%*1.8", "|@=@*1.8", "|@=@+459.67", "|TTZERO=T0*(1.+0.2*GAM**2)", "|TTZERO=SQRT(T0)*%", "|C$=%;@=(C$/999.)**3*@",
    "|@=%D0/3", "|N$=%;@=N$/7", "|@=EXP(ALOG(@)/3.)*%", "|@=@**0.98",
    "PARAMETER (C$=%)|@=C$**3/1.E6", "REAL, PARAMETER :: C$=%|@=C$", "DATA C$/%/|@=C$", "|@=C$;DATA C$/%/", "REAL C$/%/|@=C$",
    "DOUBLE PRECISION C$|C$=%;@=C$/3", "REAL M$|M$=0.9;@=@*M$", "|WRITE(7,*)'@=1.',@", "|IF(K.GT.0)X=2.", "|DO $1 J=1,3;X=X+@;$1 CONTINUE",
    "|CALL S$(@)|SUBROUTINE S$(A);WRITE(7,*)A;END", "|X=F$(@)|FUNCTION F$(A);F$=2*A;END", "|GO TO $1;X=1.;$1 CONTINUE",
    "CHARACTER*8 W$;LOGICAL L$|W$='A!B';L$=.TRUE.",
];
#[rustfmt::skip]
const DEVIOUS: [&str; 48] = [
    "|@=%*(@/777.)**(-2)", "|@=%*(@/1234.)**7", "|WRITE(7,*)@;@=%*(@/999.)**5",
    "|IF(K.EQ.0)@=%", "|IF(K.EQ.1)@=%", "|IF(K.EQ.0)THEN;@=%;END IF", "|B$: IF(K.EQ.1)THEN;@=%;END IF B$",
    "|B$: DO J=1,3;@=@+1.;END DO B$", "|DO $1 J=1,3;$1 @=@+1.", "|DO WHILE(@.LT.3000.);@=@*2.;END DO", "|GO TO $1;@=%;$1 CONTINUE",
    "|$1 @=@+1.;N$=N$+1;IF(N$.LT.3)GO TO $1", "|IF(K)$1,$2,$1;$1 @=%;$2 CONTINUE", "|ASSIGN $1 TO N$;GO TO N$;@=%;$1 CONTINUE",
    "|SELECT CASE(K);CASE(1);@=%;END SELECT", "|READ(9,*)@", "|IF(K.EQ.0)READ(9,*)@", "|READ(9,*,END=$1)X,X,X,X,X,X,X,X,X;@=%;$1 REWIND 9",
    "CHARACTER*9 W$|W$='%';READ(W$,*)@", "NAMELIST /RIG/ TTZERO|OPEN(8,FILE='rig.nml');READ(8,RIG);CLOSE(8)",
    "|CALL S$(@)|SUBROUTINE S$(A);A=%;END", "|IF(K.EQ.0)CALL S$(@)|SUBROUTINE S$(A);CALL T$(A);END;SUBROUTINE T$(B);B=%;END",
    "|X=F$(@)|FUNCTION F$(A);A=%;F$=1.;END", "|WRITE(7,*)F$(@)|FUNCTION F$(A);A=%;F$=1.;END",
    "|CALL S$(*$1);@=%;$1 CONTINUE|SUBROUTINE S$(*);RETURN 1;END", "|CALL E$(X,@)|SUBROUTINE S$(A);ENTRY E$(B,A);A=%;END",
    "COMMON /G$/ @|CALL S$|SUBROUTINE S$;COMMON /G$/ A;A=%;END", "COMMON /G$/ X$,@|CALL S$|SUBROUTINE S$;COMMON /G$/ A(2);A(2)=%;END",
    "COMMON /G$/ X$,@|CALL S$|SUBROUTINE S$;COMMON /G$/ A,B;A=B;END", "COMMON /G$/ C$|@=C$|BLOCK DATA B$;COMMON /G$/ A;DATA A/%/;END",
    "EQUIVALENCE (@,C$)|C$=%", "DIMENSION C$(2);COMMON /G$/ X$,@;EQUIVALENCE (C$,X$)|C$(2)=%", "IMPLICIT REAL(K-M)|M$=0.9;@=@*(1+M$)",
    "IMPLICIT INTEGER(C)|C$=%;@=C$", "IMPLICIT DOUBLE PRECISION(A-H,O-Z)|C$=%;@=C$/3", "|INCLUDE 'rig.inc'", "INTEGER*8 C$|C$=%;@=C$",
    "INTEGER, PARAMETER :: K$=8;REAL(K$) M$|M$=%;@=M$", "|DATA @/%/", "REAL @/%/|", "REAL :: @=%|", "|CALL RANDOM_NUMBER(@)",
    "EXTERNAL SQRT|@=SQRT(%)|FUNCTION SQRT(A);SQRT=A;END", "DIMENSION ABS(2)|ABS(1)=%;@=ABS(1)", "|N$=3;@=(@/999.)**N$*%",
    "|ASSOCIATE(C$=>@);C$=%;END ASSOCIATE", "|BLOCK;REAL @;@=%;END BLOCK", "TARGET @;REAL, POINTER :: C$|C$=>@;C$=%",
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, bladeheat, count, seed, compiler, flags @ ..] = &env::args().collect::<Vec<_>>()[..]
    else {
        Err("usage: set_ups BLADEHEAT COUNT SEED COMPILER [FLAG]...")?
    };
    fs::write("rig.nml", "&RIG TTZERO=1601. /\n")?;
    fs::write("rig.inc", "      TTZERO=1602.\n")?;
    fs::write("fort.9", "1603.\n1604.\n1605.\n1606.\n")?;
    let (mut random, mut same, mut refused) = (Random::new(seed.parse()?), 0, 0);
    while same + refused < count.parse::<i32>()? {
        let (source, is_plain) = program(&mut random);
        fs::write("set-up.f", &source)?;
        let mut build = Command::new(compiler);
        // Some ways cannot stand together.
        if !build
            .args(flags)
            .args(["-w", "-o", "set-up", "set-up.f"])
            .stderr(Stdio::null())
            .status()?
            .success()
        {
            continue;
        }
        let printed = Command::new("timeout")
            .args(["5", "./set-up"])
            .output()?
            .stdout;
        let Some(truth) = String::from_utf8(printed)?
            .trim()
            .parse::<f32>()
            .ok()
            .filter(|own| own.is_normal())
        else {
            continue;
        };
        let report = String::from_utf8(
            Command::new(bladeheat)
                .args(["source", "set-up.f", "--json"])
                .output()?
                .stdout,
        )?;
        let after = report
            .split("\"name\": \"TTZERO\"")
            .nth(1)
            .ok_or("no report")?;
        match after.split([':', ',']).nth(2).ok_or("no value")?.trim() {
            "null" if !is_plain => refused += 1,
            value if value.parse() == Ok(truth) => same += 1,
            value => Err(format!("gfortran gives {truth}, and bladeheat {value}"))
                .inspect_err(|_| eprint!("{source}"))?,
        }
    }
    println!("constants: {same} values equal gfortran's, {refused} are refused, and none differs");
    Ok(())
}

/// A source, and whether it has only plain forms.
fn program(random: &mut Random) -> (String, bool) {
    let (mut parts, mut is_plain) = (
        [
            String::new(),
            "K=0;TTZERO=1431.;T0=795.;GAM=1.3".into(),
            String::new(),
        ],
        true,
    );
    for place in 1..=1 + random.below(4) {
        let is_devious = random.one_in(2);
        is_plain &= !is_devious;
        let way = if is_devious {
            DEVIOUS[random.below(DEVIOUS.len())]
        } else {
            PLAIN[random.below(PLAIN.len())]
        };
        let way = way
            .replace('@', ["TTZERO", "TTZERO", "T0"][random.below(3)])
            .replace('$', &place.to_string());
        let way = way.replace(
            '%',
            &format!("{}.{}", 500 + random.below(2000), random.below(1000)),
        );
        for (part, more) in parts.iter_mut().zip(way.split('|')) {
            *part = if more.starts_with("IMPLICIT") {
                format!("{more};{part}")
            } else {
                format!("{part};{more}")
            };
        }
    }
    let [declarations, statements, routines] = parts;
    let last = if random.one_in(3) {
        "TTZERO=TTZERO+T0"
    } else {
        ""
    };
    let text = format!(
        "{declarations};{statements};{last};WRITE(*,'(ES18.10)')REAL(TTZERO);END;{routines}"
    );
    let card = |line: &str| {
        let code = line.trim_start_matches(|c: char| c.is_ascii_digit());
        format!("{:6}{code}\n", &line[..line.len() - code.len()])
    };
    (
        text.split(';')
            .filter(|line| !line.is_empty())
            .map(card)
            .collect(),
        is_plain,
    )
}
