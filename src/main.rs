//! The `finanziamenti` command.

fn main() -> std::process::ExitCode {
    finanziamenti::main()
}
