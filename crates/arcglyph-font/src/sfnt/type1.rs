//! Type 1 files, in their binary (`.pfb`) and text (`.pfa`, `.t1`) forms.
//!
//! See <https://adobe-type-tools.github.io/font-tech-notes/pdfs/T1_SPEC.pdf>.

use alloc::string::String;
use alloc::vec::Vec;

use read_fonts::ps::type1::Type1Font;

use super::TYPE_1;
use super::directory::Directory;
use super::postscript::Description;
use crate::Error;

/// Makes a face whose outlines are the file itself.
pub(super) fn wrap(data: &[u8]) -> Result<Directory<'_>, Error> {
    let truncated = || Error::damaged("its Type 1 program is truncated");
    let mut program = without_segments(data).ok_or_else(truncated)?;
    if !is_whole(&program) {
        return Err(truncated());
    }
    if !program.starts_with(b"%!PS-Adobe-3.0 Resource-CIDFont") {
        // read-fonts knows only two of the first lines that fonts have.
        program.splice(..0, *b"%!FontType1\n");
    }
    let font =
        Type1Font::new(&program).map_err(|_| Error::damaged("its Type 1 program is invalid"))?;
    let names = [
        font.name(),
        font.full_name(),
        font.family_name(),
        font.weight(),
        font.version(),
    ];
    let description = Description {
        units_per_em: font.upem(),
        glyph_count: font.num_glyphs(),
        bounds: font.bbox(),
        names: names.map(|name| name.map(String::from)),
    };
    let mut face = Directory::of_one_table(TYPE_1, &[]);
    face.set(TYPE_1, program);
    description.supply_tables(&mut face);
    Ok(face)
}

/// The program without the headers that divide a `.pfb` file into text and binary segments. See
/// <https://adobe-type-tools.github.io/font-tech-notes/pdfs/5040.Download_Fonts.pdf>, section 3.3.
fn without_segments(mut data: &[u8]) -> Option<Vec<u8>> {
    if data.first() != Some(&0x80) {
        return Some(data.to_vec());
    }
    let mut program = Vec::new();
    while let [0x80, kind @ (1 | 2), rest @ ..] = data {
        let (size, rest) = rest.split_first_chunk()?;
        let (segment, rest) = rest.split_at_checked(u32::from_le_bytes(*size) as usize)?;
        match kind {
            1 => program.extend(segment),
            // In hexadecimal, its first bytes cannot be taken for white space.
            _ => program.extend(
                segment
                    .iter()
                    .flat_map(|byte| [byte >> 4, byte & 15])
                    .map(|digit| b"0123456789abcdef"[usize::from(digit)]),
            ),
        }
        if *kind == 1 {
            program.push(b'\n');
        }
        data = rest;
    }
    Some(program)
}

/// Whether the program runs to its end. A font out of a PDF often lacks the plain text that should
/// close it, so the last words of the encrypted part count too.
fn is_whole(program: &[u8]) -> bool {
    // A CID-keyed font is not encrypted, and read-fonts checks the length that it states.
    let Some(start) = find(program, b"currentfile eexec") else {
        return find(program, b"StartData").is_some();
    };
    let rest = program[start..].trim_ascii_start();
    if find(rest, b"cleartomark").is_some() {
        return true;
    }
    let plain = match rest.iter().take(4).all(u8::is_ascii_hexdigit) {
        true => {
            let digits = rest
                .iter()
                .filter_map(|&byte| char::from(byte).to_digit(16));
            let digits: Vec<_> = digits.collect();
            decrypt(
                digits
                    .chunks_exact(2)
                    .map(|pair| (pair[0] << 4 | pair[1]) as u8),
            )
        }
        false => decrypt(rest.iter().copied()),
    };
    find(&plain, b"closefile").is_some()
}

/// Where the first `word` ends.
fn find(data: &[u8], word: &[u8]) -> Option<usize> {
    let start = data.windows(word.len()).position(|window| window == word)?;
    Some(start + word.len())
}

/// The `eexec` cipher, from chapter 7 of the specification.
fn decrypt(cipher: impl Iterator<Item = u8>) -> Vec<u8> {
    let mut key = 55665u16;
    let plain = |byte: u8| {
        let plain = byte ^ (key >> 8) as u8;
        key = key
            .wrapping_add(byte.into())
            .wrapping_mul(52845)
            .wrapping_add(22719);
        plain
    };
    cipher.map(plain).collect()
}
