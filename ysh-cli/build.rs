//! Link settings that let the shell start about as fast as dash on Linux with glibc.
//!
//! They are here, not in `.cargo/config.toml`, so that `cargo install` applies them too. Each is
//! first tried on an empty program, and left out if the linker refuses it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=YSH_PLAIN_LINK");
    if env::var_os("CARGO_FEATURE_PROGRAMS").is_none()
        || setting("CARGO_CFG_TARGET_OS") != "linux"
        || setting("CARGO_CFG_TARGET_ENV") != "gnu"
        || setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static")
        || env::var_os("YSH_PLAIN_LINK").is_some()
    {
        return Ok(());
    }
    let folder = PathBuf::from(setting("OUT_DIR"));
    fs::write(folder.join("empty.rs"), "fn main() {}")?;

    // With the unwinder inside the program, the loader need not open libgcc_s.
    let unwinder = "static:-bundle,+whole-archive=gcc_eh";
    if links(&folder, &format!("-l{unwinder}")) {
        println!("cargo::rustc-link-lib={unwinder}");
    }
    // At a fixed address the loader has no pointers to adjust, and so copies no pages of tables.
    let mut arguments = vec!["-no-pie".to_owned()];
    if setting("OPT_LEVEL") != "0" {
        let script = folder.join("order.ld");
        fs::write(&script, ordering_script())?;
        arguments.push(format!("-T{}", script.display()));
    }
    for argument in arguments.iter().filter(|it| links(&folder, &format!("-Clink-arg={it}"))) {
        println!("cargo::rustc-link-arg-bins={argument}");
    }
    Ok(())
}

fn setting(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// Puts the functions that start-up runs side by side, where a few page faults reach them all.
fn ordering_script() -> String {
    let names = include_str!("link-order.txt").lines().filter(|line| !line.starts_with('#'));
    let rules: String = names.map(|it| format!("*(.text.{it} .text.unlikely.{it})\n")).collect();
    // The first rule takes in the C start-up code.
    format!(
        "SECTIONS {{ .text.start : {{ *(.text .text.main)\n{rules} }} }} INSERT BEFORE .text;\n"
    )
}

/// Whether the empty program links with this flag of rustc's.
fn links(folder: &Path, flag: &str) -> bool {
    let mut rustc = Command::new(setting("RUSTC"));
    rustc.current_dir(folder).args(["empty.rs", "--target", &setting("TARGET"), flag]);
    rustc.args(setting("CARGO_ENCODED_RUSTFLAGS").split('\x1f').filter(|flag| !flag.is_empty()));
    rustc.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    rustc.output().is_ok_and(|output| output.status.success())
}
