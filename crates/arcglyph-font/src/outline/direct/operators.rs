//! Runs a Type 2 charstring that only draws, hints and calls, with the operands that each operator
//! should have.
//!
//! See section 4 of <https://adobe-type-tools.github.io/font-tech-notes/pdfs/5177.Type2.pdf>.

use read_fonts::ps::cff::index::Index;

use super::path::{Path, along, op};
use super::relative::{RelativeLinks, Step};
use crate::limits::{MAX_CHARSTRING_STEPS, MAX_SUBROUTINE_DEPTH};

/// The specification allows 48 operands. A power of two lets an index be masked, not checked.
const STACK_LENGTH: usize = 64;

/// For the first byte of a number of one or two bytes: its value if the next byte is zero, and what
/// each unit of that byte adds. Which length comes next cannot be predicted, so nothing branches on it.
const NUMBERS: [[i16; 2]; 256] = {
    let (mut table, mut byte) = ([[0; 2]; 256], 32);
    while byte < 255 {
        table[byte as usize] = match byte {
            ..247 => [byte - 139, 0],
            247..251 => [(byte - 247) * 256 + 108, 1],
            _ => [(251 - byte) * 256 - 108, -1],
        };
        byte += 1;
    }
    table
};

/// Writes the links of `code`, and returns where they start and how many there are. `subroutines` are
/// the local and the global ones.
pub(super) fn run<'a>(
    mut code: &'a [u8],
    subroutines: [&Index<'a>; 2],
    links: &mut RelativeLinks,
) -> Option<(Step, usize)> {
    let (mut stack, mut len) = ([0; STACK_LENGTH], 0);
    let (mut callers, mut depth, mut length) = ([code; MAX_SUBROUTINE_DEPTH], 0, code.len());
    let (mut path, mut stems, mut may_have_width) = (Path::new(links), 0, true);
    loop {
        while let [first @ 32..=254, next, ..] = *code {
            let [base, factor] = NUMBERS[usize::from(first)];
            stack[len % STACK_LENGTH] =
                (i32::from(base) + i32::from(factor) * i32::from(next)) << 16;
            (len, code) = (len + 1, &code[1 + usize::from(first >= 247)..]);
        }
        let operator = *code.split_off_first()?;
        let operands = stack.get(..len)?;
        // The first operator may have the glyph's width before its own operands.
        let mut own = |count: usize| {
            let has_width = core::mem::take(&mut may_have_width) && len == count + 1;
            &operands[usize::from(has_width)..]
        };
        match operator {
            op::SHORT_INTEGER | op::FIXED => {
                let mut bytes = [0; 4];
                let taken = code.split_off(..if operator == op::FIXED { 4 } else { 2 })?;
                bytes[..taken.len()].copy_from_slice(taken);
                *stack.get_mut(len)? = i32::from_be_bytes(bytes);
                len += 1;
                continue;
            }
            op::CALLSUBR | op::CALLGSUBR => {
                let (number, index) = (
                    *operands.last()?,
                    subroutines[usize::from(operator == op::CALLGSUBR)],
                );
                *callers.get_mut(depth)? = code;
                code = index.get(usize::try_from((number >> 16) + index.subr_bias()).ok()?)?;
                (len, depth, length) = (len - 1, depth + 1, length + code.len());
                if number & 0xffff != 0 || length > MAX_CHARSTRING_STEPS {
                    return None;
                }
                continue;
            }
            op::RETURN => {
                depth = depth.checked_sub(1)?;
                code = callers[depth];
                continue;
            }
            op::HSTEM | op::VSTEM | op::HSTEMHM | op::VSTEMHM | op::HINTMASK | op::CNTRMASK => {
                if own(len & !1).len() % 2 != 0 {
                    return None;
                }
                stems += len / 2;
                if matches!(operator, op::HINTMASK | op::CNTRMASK) {
                    code = code.get(stems.div_ceil(8)..)?;
                }
            }
            op::RMOVETO => path.move_by(own(2).try_into().ok()?)?,
            op::HMOVETO | op::VMOVETO => {
                let &[distance] = own(1) else { return None };
                path.move_by(along(operator == op::HMOVETO, distance, 0))?;
            }
            op::ENDCHAR => {
                // With operands, it builds an accented letter. What follows it must be nothing.
                let is_last =
                    code.is_empty() && callers[..depth].iter().all(|rest| rest.is_empty());
                let is_in_limit = length <= MAX_CHARSTRING_STEPS;
                return (own(0).is_empty() && is_last && is_in_limit).then(|| path.finish())?;
            }
            op::ESCAPE => path.flex(*code.split_off_first()?, operands)?,
            _ => path.draw(operator, operands)?,
        }
        len = 0;
    }
}
