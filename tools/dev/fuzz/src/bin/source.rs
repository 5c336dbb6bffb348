//! Any text as a Glyphs file and as a `.glif`: reading and drawing it must not panic or hang.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    arcglyph_source::draw_all_of(text);
});
