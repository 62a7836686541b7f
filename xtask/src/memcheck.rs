//! Runs the tests of the two crates whose `unsafe` code holds values, under valgrind.

use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use crate::project;

/// The status that valgrind gives once it has seen a fault.
const FOUND: i32 = 97;

pub(crate) fn run() -> Result<()> {
    project::run(cargo_test().arg("--no-run").args(["--tests", "--test", "planted_faults"]))?;
    for fault in ["freed_string", "freed_object"] {
        let mut planted = cargo_test();
        planted.args(["--test", "planted_faults", fault]).stderr(Stdio::null());
        let status = planted.output()?.status;
        ensure!(status.code() == Some(FOUND), "valgrind is missing, or did not see `{fault}`");
    }
    project::run(cargo_test().arg("--tests"))
}

/// A build without the pool, which would hide freed blocks from valgrind.
fn cargo_test() -> Command {
    let runner = format!("['valgrind', '--quiet', '--error-exitcode={FOUND}']");
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(project::root()).env("YSH_UNPOOLED", "1");
    command.args(["test", "-p", "ysh-value", "-p", "ysh-runtime", "--config"]);
    command.arg(format!("target.'cfg(unix)'.runner = {runner}"));
    command.arg("--target-dir").arg(project::target().join("memcheck"));
    command
}
