//! The `arcglyph` program.

fn main() -> std::process::ExitCode {
    arcglyph_cli::run(std::env::args_os()).into()
}
