//! Developer commands: `cargo xtask --help` lists them.

mod bench;
mod differ;
mod dist;
mod fuzz;
mod generate;
mod grammar;
mod layers;
mod link_order;
mod memcheck;
mod project;
mod real;
mod shellcheck;
mod tidy;
mod typing;

use std::io::{self, Write};
use std::process::{Command, ExitCode};

use clap::Parser;

/// Developer commands
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run everything that CI runs
    Check,
    /// Check the rules for files that rustfmt and clippy do not
    Tidy,
    /// Time a release build beside CPython, dash and bash
    Bench(bench::Arguments),
    /// Run autotools, bats and bash-completion under osh, and compare with bash
    Real(real::Arguments),
    /// Run generated scripts under bash and under our shell as bash, and shrink what differs
    Differ(differ::Arguments),
    /// Time a key in the language server with many files open, beside one
    Typing(typing::Arguments),
    /// Compare the linter's findings with ShellCheck's on the scripts under /usr
    Shellcheck(shellcheck::Arguments),
    /// Build a tarball and a .deb in target/dist
    Dist(dist::Arguments),
    /// Record which functions start-up runs, for the linker; needs valgrind
    LinkOrder(link_order::Arguments),
    /// Run the tests of values and of the VM under valgrind
    Memcheck,
    /// Feed generated input to the parsers, the tools and the interpreter
    Fuzz(fuzz::Arguments),
    /// Write the reference and the linter's table of builtins
    Generate(generate::Arguments),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Check => project::run(Command::new("bash").args([".ci/run", "--no-install"])),
        Task::Tidy => tidy::run(),
        Task::Bench(arguments) => bench::run(&arguments),
        Task::Real(arguments) => real::run(&arguments),
        Task::Differ(arguments) => differ::run(&arguments),
        Task::Typing(arguments) => typing::run(arguments),
        Task::Shellcheck(arguments) => shellcheck::run(&arguments),
        Task::Dist(arguments) => dist::run(arguments),
        Task::LinkOrder(arguments) => link_order::run(arguments),
        Task::Memcheck => memcheck::run(),
        Task::Fuzz(arguments) => fuzz::run(&arguments),
        Task::Generate(arguments) => generate::run(&arguments),
    };
    result.map_or_else(
        |error| {
            let _ = writeln!(io::stderr(), "error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
