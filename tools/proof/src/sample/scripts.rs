//! The built-in texts.

/// Sample text for one writing system.
#[derive(Debug)]
pub(super) struct Script {
    pub name: &'static str,
    pub word: &'static str,
    pub paragraph: &'static str,
    /// Letters to space, each set with a straight and a round letter to judge them between.
    pub spacing: &'static [(&'static str, [char; 2])],
}

pub(super) const LATIN: Script = Script {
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

pub(super) const SCRIPTS: &[Script] = &[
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
