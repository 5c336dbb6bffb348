//! The operators of a Type 2 charstring that draw.
//!
//! See section 4.1 of <https://adobe-type-tools.github.io/font-tech-notes/pdfs/5177.Type2.pdf>.

use super::relative::{Kind, RelativeLinks, Step};

/// The codes of all operators that are run here.
pub(super) mod op {
    pub const HSTEM: u8 = 1;
    pub const VSTEM: u8 = 3;
    pub const VMOVETO: u8 = 4;
    pub const RLINETO: u8 = 5;
    pub const HLINETO: u8 = 6;
    pub const VLINETO: u8 = 7;
    pub const RRCURVETO: u8 = 8;
    pub const CALLSUBR: u8 = 10;
    pub const RETURN: u8 = 11;
    pub const ESCAPE: u8 = 12;
    pub const ENDCHAR: u8 = 14;
    pub const HSTEMHM: u8 = 18;
    pub const HINTMASK: u8 = 19;
    pub const CNTRMASK: u8 = 20;
    pub const RMOVETO: u8 = 21;
    pub const HMOVETO: u8 = 22;
    pub const VSTEMHM: u8 = 23;
    pub const RCURVELINE: u8 = 24;
    pub const RLINECURVE: u8 = 25;
    pub const VVCURVETO: u8 = 26;
    pub const HHCURVETO: u8 = 27;
    pub const SHORT_INTEGER: u8 = 28;
    pub const CALLGSUBR: u8 = 29;
    pub const VHCURVETO: u8 = 30;
    pub const HVCURVETO: u8 = 31;
    pub const FIXED: u8 = 255;

    // These follow the escape.
    pub const HFLEX: u8 = 34;
    pub const FLEX: u8 = 35;
    pub const HFLEX1: u8 = 36;
    pub const FLEX1: u8 = 37;
}

/// `main` on one axis and `other` on the other.
#[inline(always)]
pub(super) fn along(is_horizontal: bool, main: i32, other: i32) -> Step {
    core::hint::select_unpredictable(is_horizontal, [main, other], [other, main])
}

#[inline(always)]
fn plus(a: Step, b: Step) -> Step {
    [a[0].wrapping_add(b[0]), a[1].wrapping_add(b[1])]
}

/// The operands of the two curves of a flex, in full.
fn flex_curves(operator: u8, operands: &[i32]) -> Option<[i32; 12]> {
    let back = |steps: &[i32]| {
        steps
            .iter()
            .try_fold(0i32, |sum, &step| sum.checked_sub(step))
    };
    Some(match (operator, operands) {
        (op::HFLEX, &[a, b, rise, c, d, e, f]) => {
            [a, 0, b, rise, c, 0, d, 0, e, back(&[rise])?, f, 0]
        }
        (op::HFLEX1, &[a, b, c, d, e, f, g, h, i]) => {
            [a, b, c, d, e, 0, f, 0, g, h, i, back(&[b, d, h])?]
        }
        (op::FLEX, [curves @ .., _depth]) => curves.try_into().ok()?,
        (op::FLEX1, &[a, b, c, d, e, f, g, h, i, j, last]) => {
            let (left, down) = (back(&[a, c, e, g, i])?, back(&[b, d, f, h, j])?);
            let [x, y] = if left.unsigned_abs() > down.unsigned_abs() {
                [last, down]
            } else {
                [left, last]
            };
            [a, b, c, d, e, f, g, h, i, j, x, y]
        }
        _ => return None,
    })
}

pub(super) struct Path<'a> {
    links: &'a mut RelativeLinks,
    len: usize,
    pen: Step,
    start: Step,
    contour_start: Step,
    /// The number of the contour's first link, once the pen has moved.
    contour_first: Option<usize>,
}

impl<'a> Path<'a> {
    #[inline(always)]
    pub fn new(links: &'a mut RelativeLinks) -> Self {
        Self {
            links,
            len: 0,
            pen: [0; 2],
            start: [0; 2],
            contour_start: [0; 2],
            contour_first: None,
        }
    }

    #[inline(always)]
    pub fn draw(&mut self, operator: u8, operands: &[i32]) -> Option<()> {
        self.contour_first?;
        match operator {
            op::HLINETO | op::VLINETO => {
                let mut is_horizontal = operator == op::HLINETO;
                for &distance in operands {
                    self.line(along(is_horizontal, distance, 0))?;
                    is_horizontal = !is_horizontal;
                }
            }
            op::RLINETO | op::RLINECURVE => {
                let curve_length = 6 * usize::from(operator == op::RLINECURVE);
                let (lines, curve) = operands.split_at(operands.len().checked_sub(curve_length)?);
                self.lines(lines)?;
                self.curves(curve)?;
            }
            op::RRCURVETO | op::RCURVELINE => {
                let line_length = 2 * usize::from(operator == op::RCURVELINE);
                let (curves, line) = operands.split_at(operands.len().checked_sub(line_length)?);
                self.curves(curves)?;
                self.lines(line)?;
            }
            op::HHCURVETO | op::VVCURVETO => {
                let is_horizontal = operator == op::HHCURVETO;
                let (first @ ([] | [_]), curves) = operands.as_rchunks() else {
                    return None;
                };
                let mut aside = operands.first()? * first.len() as i32;
                for &[a, x, y, b] in curves {
                    let lead = along(is_horizontal, a, core::mem::take(&mut aside));
                    self.curve([lead, [x, y], along(is_horizontal, b, 0)])?;
                }
            }
            op::HVCURVETO | op::VHCURVETO => {
                let mut is_horizontal = operator == op::HVCURVETO;
                let (curves @ [_, ..], last @ ([] | [_])) = operands.as_chunks() else {
                    return None;
                };
                let aside = operands.last()? * last.len() as i32;
                for (number, &[a, x, y, b]) in (1..).zip(curves) {
                    let trail = along(!is_horizontal, b, aside * i32::from(number == curves.len()));
                    self.curve([along(is_horizontal, a, 0), [x, y], trail])?;
                    is_horizontal = !is_horizontal;
                }
            }
            _ => return None,
        }
        Some(())
    }

    /// Two curves that a renderer may draw as a line at small sizes, which few do.
    #[inline(always)]
    pub fn flex(&mut self, operator: u8, operands: &[i32]) -> Option<()> {
        self.contour_first?;
        self.curves(&flex_curves(operator, operands)?)
    }

    #[inline(always)]
    fn lines(&mut self, operands: &[i32]) -> Option<()> {
        let (steps, []) = operands.as_chunks() else {
            return None;
        };
        steps.iter().try_for_each(|&step| self.line(step))
    }

    #[inline(always)]
    fn curves(&mut self, operands: &[i32]) -> Option<()> {
        let (curves, []) = operands.as_chunks() else {
            return None;
        };
        for &[a, b, c, d, e, f] in curves {
            self.curve([[a, b], [c, d], [e, f]])?;
        }
        Some(())
    }

    #[inline(always)]
    fn line(&mut self, step: Step) -> Option<()> {
        self.pen = plus(self.pen, step);
        self.links.set(self.len, Kind::Line, self.pen, [step; 2])?;
        self.len += usize::from(step[0] | step[1] != 0);
        Some(())
    }

    #[inline(always)]
    fn curve(&mut self, [lead, middle, trail]: [Step; 3]) -> Option<()> {
        self.pen = plus(self.pen, plus(lead, plus(middle, trail)));
        self.links
            .set(self.len, Kind::Curve, self.pen, [lead, trail])?;
        self.len += 1;
        Some(())
    }

    #[inline(always)]
    pub fn move_by(&mut self, step: Step) -> Option<()> {
        self.close()?;
        self.pen = plus(self.pen, step);
        if self.len == 0 {
            self.start = self.pen;
        } else {
            self.links.set(self.len, Kind::Jump, self.pen, [step; 2])?;
            self.len += 1;
        }
        (self.contour_start, self.contour_first) = (self.pen, Some(self.len));
        Some(())
    }

    /// Draws a line to the contour's start if need be, or takes back the jump to an empty contour. The
    /// pen stays where it is, as the next move is measured from there.
    #[inline(always)]
    fn close(&mut self) -> Option<()> {
        if self.contour_first == Some(self.len) {
            self.len = self.len.saturating_sub(1);
        } else {
            self.links
                .set(self.len, Kind::Line, self.contour_start, [self.pen; 2])?;
            self.len += usize::from(self.pen != self.contour_start);
        }
        Some(())
    }

    #[inline(always)]
    pub fn finish(&mut self) -> Option<(Step, usize)> {
        self.close()?;
        Some((self.start, self.len))
    }
}
