//! Builtins for processes, descriptors and directories.

pub(crate) mod cd;
pub(crate) mod dirs;
pub(crate) mod exec;
pub(crate) mod hash;
pub(crate) mod jobs;
pub(crate) mod kill;
pub(crate) mod mapfile;
pub(crate) mod parallel;
pub(crate) mod read;
pub(crate) mod trap;
pub(crate) mod ulimit;
pub(crate) mod umask;
pub(crate) mod utilities;
pub(crate) mod wait;

use std::str::FromStr;

use bstr::ByteSlice;

use crate::base::error::{Reach, Result};
use crate::eval::Interp;
use crate::eval::native::Builtin;

pub(crate) static BUILTINS: &[&[Builtin]] = &[
    read::BUILTINS,
    cd::BUILTINS,
    exec::BUILTINS,
    trap::BUILTINS,
    wait::BUILTINS,
    kill::BUILTINS,
    mapfile::BUILTINS,
    dirs::BUILTINS,
    jobs::BUILTINS,
    hash::BUILTINS,
    umask::BUILTINS,
    ulimit::BUILTINS,
    utilities::BUILTINS,
    parallel::BUILTINS,
];

fn number<T: FromStr>(word: &[u8]) -> Option<T> {
    word.to_str().ok()?.trim().parse().ok()
}

/// Does `act` for every operand, whatever fails, and gives the status of the last failure.
fn for_each<T>(
    interp: &mut Interp,
    builtin: &str,
    operands: impl IntoIterator<Item = T>,
    mut act: impl FnMut(&mut Interp, T) -> Result<()>,
) -> Result<i32> {
    let mut status = 0;
    for operand in operands {
        if let Err(unwind) = act(interp, operand) {
            if unwind.reach() != Some(Reach::Command) {
                return Err(unwind);
            }
            status = interp.report(
                unwind.edit(|error| error.message = format!("{builtin}: {}", error.message)),
            );
        }
    }
    Ok(status)
}
