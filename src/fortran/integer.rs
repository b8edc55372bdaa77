//! Reading an integer with the edit descriptor `I3`, as the old program reads N.OUT.

/// The width of the field, in columns.
const WIDTH: usize = 3;

/// Does `READ(unit,'(I3)')` on a file's bytes. Returns `None` where gfortran's runtime would stop
/// with an error.
///
/// Only columns 1 to 3 count and blanks are skipped, so `" 120"` is 12 and `"   5"` is 0.
pub fn read_i3(file: &[u8]) -> Option<i32> {
    // An empty field is zero, provided that its line has an end.
    if matches!(file.first(), None | Some(b',')) && !file.contains(&b'\n') {
        return None;
    }

    // A comma or the end of the line cuts the field short.
    let length = file
        .iter()
        .take(WIDTH)
        .take_while(|byte| !b",\r\n".contains(byte))
        .count();
    parse_field(&file[..length])
}

/// Parses leading blanks, an optional sign, and digits with any blanks among them.
fn parse_field(field: &[u8]) -> Option<i32> {
    let leading_blanks = field.iter().take_while(|&&byte| byte == b' ').count();
    let (sign, digits) = match &field[leading_blanks..] {
        // A sign must have something after it, if only a blank.
        [b'+' | b'-'] => return None,
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] => (1, digits),
        digits => (1, digits),
    };

    let mut magnitude = 0;
    for &byte in digits {
        match byte {
            b'0'..=b'9' => magnitude = 10 * magnitude + i32::from(byte - b'0'),
            b' ' => {}
            // The runtime holds the field as a C string, so a NUL ends it.
            b'\0' => break,
            _ => return None,
        }
    }
    Some(sign * magnitude)
}
