//! What Windows PowerShell 5 makes of a name. It reads a program's UTF-8 in the console's code page.

/// The characters of the bytes from 128 on, in code pages 850 (western Europe) and 437 (America).
const UPPER_HALVES: [&str; 2] = [
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
     └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}",
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
     └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}",
];

/// The name as it may reach a file. Empty for a name that stays as it is.
pub fn misreadings(name: &str) -> Vec<String> {
    let mut misreadings = Vec::new();
    if name.is_ascii() {
        return misreadings;
    }
    for upper_half in UPPER_HALVES {
        let mut misread = String::new();
        for byte in name.bytes() {
            match byte.checked_sub(128) {
                Some(index) => misread.extend(upper_half.chars().nth(index.into())),
                None => misread.push(byte.into()),
            }
        }
        misreadings.push(misread);
    }
    misreadings
}

#[test]
fn an_accent_becomes_two_characters() {
    assert_eq!(misreadings("Città"), ["Citt├á", "Citt├á"]);
    assert_eq!(misreadings("più"), ["pi├╣", "pi├╣"]);
    assert_eq!(misreadings("è"), ["├¿", "├¿"]);
    assert_eq!(misreadings("€"), ["Ôé¼", "Γé¼"]);
}
