//! Text that a font can set: samples, paragraphs and spacing strings in the scripts that it covers.

use arcglyph::Font;
use arcglyph::text::Direction;

/// The built-in font, DejaVu Sans, which labels are set in.
pub fn font_bytes() -> &'static [u8] {
    dejavu::sans::regular()
}

pub(crate) fn label_font() -> Font<'static> {
    Font::from_owned(font_bytes(), 0).expect("the built-in font is whole")
}

/// Sample text for one writing system.
#[derive(Debug)]
struct Script {
    name: &'static str,
    word: &'static str,
    paragraph: &'static str,
    /// Letters to space, each set with a straight and a round letter to judge them between.
    spacing: &'static [(&'static str, [char; 2])],
}

const LATIN: Script = Script {
    name: "Latin",
    word: "Hamburgefonstiv",
    paragraph: "A stem that is drawn dead straight looks pinched or swollen, depending on its \
        neighbours. So a designer may quietly give each one a curve of just a few \
        thousandths of the body. Nobody sees the bow; everybody sees that the page is calm. Judge \
        the rhythm first, then the weight of capitals and figures (1, 24, 365, 7890), and examine \
        awkward pairs last: Avenue, Type, Wave, fjord, office, zigzag.",
    spacing: &[
        ("abcdefghijklmnopqrstuvwxyz", ['n', 'o']),
        ("ABCDEFGHIJKLMNOPQRSTUVWXYZ", ['H', 'O']),
        ("0123456789", ['1', '0']),
    ],
};

const SCRIPTS: &[Script] = &[
    Script {
        name: "Japanese",
        word: "永遠の文字とデザイン",
        paragraph: "まっすぐに見える線も、よく測るとわずかに曲がっています。書体のデザイナーは、\
            文字の太さや間隔を何度も確かめながら、読みやすい形を探します。小さな違いが、\
            ページ全体の印象を静かに変えるのです。",
        spacing: &[],
    },
    Script {
        name: "Chinese",
        word: "永字八法与字体设计",
        paragraph: "看起来笔直的线条，仔细测量时往往略带弧度。字体设计师反复比较笔画的粗细和字与字的距离，\
            寻找最容易阅读的形状。细小的差别，会悄悄改变整页文字给人的印象。",
        spacing: &[],
    },
    Script {
        name: "Korean",
        word: "아름다운 한글 글꼴",
        paragraph: "곧게 보이는 선도 자세히 재어 보면 조금 휘어 있습니다. 글꼴 디자이너는 획의 굵기와 \
            글자 사이를 여러 번 살피며 읽기 쉬운 모양을 찾습니다.",
        spacing: &[],
    },
    Script {
        name: "Arabic",
        word: "جمال الخط العربي",
        paragraph: "الخط الذي يبدو مستقيما يحمل في الغالب انحناء خفيفا لا تراه العين. يراجع مصمم الحروف \
            سماكة الخطوط والمسافات بين الكلمات مرة بعد مرة، حتى تصبح الصفحة هادئة وسهلة القراءة.",
        spacing: &[("بجدرسصطعفقكلمنهوي", ['ب', 'م'])],
    },
    Script {
        name: "Hebrew",
        word: "עיצוב אותיות",
        paragraph: "קו שנראה ישר הוא לעתים קרובות מעוקל מעט. מעצב האותיות בודק שוב ושוב את עובי הקווים \
            ואת הרווחים, עד שהעמוד נעשה שקט ונוח לקריאה.",
        spacing: &[("אבגדהוזחטיכלמנסעפצקרשת", ['ח', 'ס'])],
    },
    Script {
        name: "Devanagari",
        word: "सुंदर अक्षरों की रचना",
        paragraph: "जो रेखा सीधी दिखती है, वह अक्सर थोड़ी मुड़ी होती है। अक्षर बनाने वाला उनकी मोटाई और \
            बीच की दूरी को बार बार जाँचता है, ताकि पृष्ठ पढ़ने में आसान हो।",
        spacing: &[("कखगघचछजझटठडढणतथदधनपफबभमयरलवशषसह", ['प', 'व'])],
    },
    Script {
        name: "Thai",
        word: "การออกแบบตัวอักษร",
        paragraph: "เส้นที่ดูเหมือนตรง มักโค้งอยู่เล็กน้อย นักออกแบบตัวอักษร ตรวจความหนาของเส้น \
            และช่องว่างหลายครั้ง จนข้อความอ่านง่าย",
        spacing: &[],
    },
    LATIN,
    Script {
        name: "Cyrillic",
        word: "Шрифт и бумага",
        paragraph: "Линия, которая кажется прямой, часто слегка изогнута. Художник шрифта ещё и ещё раз \
            проверяет толщину штрихов и расстояния между буквами, пока страница не станет спокойной \
            и удобной для чтения.",
        spacing: &[
            ("абвгдежзийклмнопрстуфхцчшщъыьэюя", ['н', 'о']),
            ("АБВГДЕЖЗИКЛМНОПРСТУФХЦЧШЩЭЮЯ", ['Н', 'О']),
        ],
    },
    Script {
        name: "Greek",
        word: "Σχεδίαση γραμμάτων",
        paragraph: "Μια γραμμή που μοιάζει ίσια είναι συχνά λίγο καμπύλη. Ο σχεδιαστής ελέγχει ξανά και \
            ξανά το πάχος των γραμμών και τις αποστάσεις, ώσπου η σελίδα να διαβάζεται εύκολα.",
        spacing: &[
            ("αβγδεζηθικλμνξοπρστυφχψω", ['η', 'ο']),
            ("ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ", ['Η', 'Ο']),
        ],
    },
];

fn covers(font: &Font, text: &str) -> bool {
    text.chars()
        .all(|c| c == ' ' || font.glyph_for(c).is_some())
}

/// The scripts whose sample word the font can set, the likeliest to be its own first.
fn scripts(font: &Font) -> Vec<&'static Script> {
    let mut covered: Vec<_> = SCRIPTS
        .iter()
        .filter(|script| covers(font, script.word))
        .collect();
    // Most fonts for another script have Latin too; but one with Cyrillic and Greek as well is,
    // unless it is an East Asian one, a Latin font that grew.
    let has = |name| covered.iter().any(|script| script.name == name);
    if has("Cyrillic") && has("Greek") && !["Japanese", "Chinese", "Korean"].into_iter().any(has) {
        covered.sort_by_key(|script| script.name != LATIN.name);
    }
    covered
}

/// The font's own visible characters: letters first.
fn own_characters(font: &Font) -> Vec<char> {
    let visible = font
        .characters()
        .map(|(c, _)| c)
        .filter(|c| !c.is_control() && !c.is_whitespace());
    let (letters, others): (Vec<_>, Vec<_>) = visible.partition(|c| c.is_alphabetic());
    [letters, others].concat()
}

/// A few words to show the font with.
pub fn word(font: &Font) -> String {
    match scripts(font).first() {
        Some(script) => script.word.to_owned(),
        None => own_characters(font).into_iter().take(14).collect(),
    }
}

/// Running text in each script that the font covers, with the script's name.
pub fn paragraphs(font: &Font) -> Vec<(&'static str, String)> {
    let mut texts: Vec<_> = scripts(font)
        .iter()
        .map(|script| (script.name, script.paragraph_for(font)))
        .collect();
    if texts.is_empty() {
        texts.push(("Own characters", made_up_paragraph(font)));
    }
    texts.retain(|(_, text)| !text.is_empty());
    texts
}

/// The way that a text runs: as its first letter does.
pub fn direction(text: &str) -> Direction {
    // The ranges that Unicode sets aside for right-to-left scripts.
    match text.chars().find(|c| c.is_alphabetic()) {
        Some(
            '\u{590}'..='\u{8FF}'
            | '\u{FB1D}'..='\u{FDFF}'
            | '\u{FE70}'..='\u{FEFF}'
            | '\u{10800}'..='\u{10FFF}'
            | '\u{1E800}'..='\u{1EFFF}',
        ) => Direction::RightToLeft,
        _ => Direction::LeftToRight,
    }
}

/// For a font that covers no script here, or is only begun: its letters in groups.
fn made_up_paragraph(font: &Font) -> String {
    let characters = own_characters(font);
    let letters = characters.iter().take_while(|c| c.is_alphabetic()).count();
    let characters = &characters[..if letters > 0 {
        letters
    } else {
        characters.len()
    }
    .min(80)];
    if characters.is_empty() {
        return String::new();
    }
    // Squares step through the letters without falling into a short pattern.
    let letter = |word: usize, place: usize| {
        characters[(word * 7 + place * (place + word) + word / 3) % characters.len()]
    };
    let word = |index: usize| {
        (0..2 + index * index % 7)
            .map(|place| letter(index, place))
            .collect::<String>()
    };
    (0..60).map(word).collect::<Vec<_>>().join(" ")
}

impl Script {
    /// The paragraph, less the words and marks that the font cannot set.
    fn paragraph_for(&self, font: &Font) -> String {
        let kept = |c: &char| c.is_alphabetic() || font.glyph_for(*c).is_some();
        let words = self
            .paragraph
            .split(' ')
            .map(|word| word.chars().filter(kept).collect::<String>());
        let words: Vec<_> = words
            .filter(|word| !word.is_empty() && covers(font, word))
            .collect();
        if words.is_empty() {
            self.word.to_owned()
        } else {
            words.join(" ")
        }
    }
}

/// Each letter between straight and round ones, as in `nnanoaoo`: one text for each set of letters.
pub fn spacing_strings(font: &Font) -> Vec<String> {
    let has = |c: &char| font.glyph_for(*c).is_some();
    let strings = |&(letters, [straight, round]): &(&str, [char; 2])| {
        // A font that is only begun may have just one of the two.
        let straight = [straight, round].into_iter().find(has)?;
        let round = Some(round).filter(has).unwrap_or(straight);
        let string =
            |c| String::from_iter([straight, straight, c, straight, round, c, round, round]);
        Some(
            letters
                .chars()
                .filter(has)
                .map(string)
                .collect::<Vec<_>>()
                .join(" "),
        )
    };
    SCRIPTS
        .iter()
        .flat_map(|script| script.spacing)
        .filter_map(strings)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_use_only_what_the_font_covers() {
        let font = Font::from_slice(dejavu::sans::regular(), 0).unwrap();
        let names: Vec<_> = scripts(&font).iter().map(|script| script.name).collect();
        assert_eq!(names, ["Latin", "Arabic", "Hebrew", "Cyrillic", "Greek"]);
        let paragraphs = scripts(&font)
            .into_iter()
            .map(|script| script.paragraph_for(&font));
        for text in paragraphs
            .chain(spacing_strings(&font))
            .chain([made_up_paragraph(&font)])
        {
            assert!(text.len() > 50 && covers(&font, &text), "{text}");
        }
    }
}
