//! The `etale` command.

fn main() -> std::process::ExitCode {
    etale::main()
}
