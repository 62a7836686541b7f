//! `cd` and `pwd`.

use ysh_value::Str;

use crate::base::error::{Result, Unwind};
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::eval::callable::Block;
use crate::eval::native::flags::{Flag, Flags, Spec};
use crate::eval::native::{Builtin, Invocation};
use crate::state::directories::find_in_cdpath;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new(
        "cd [-L | -P [-e]] [DIR] [{ block }]
Changes the working directory to DIR, which may be found through CDPATH. With no DIR it goes to
HOME, and `cd -` goes back to OLDPWD. -P resolves symbolic links, and with -e fails if the new path
cannot be found out. With a block, the change lasts only while the block runs.

    cd / {
      echo $PWD  # => /
    }",
        cd,
    )
    .typed(),
    Builtin::new(
        "chdir [DIR]
Another name for cd.

    chdir /
    pwd  # => /",
        cd,
    )
    .typed(),
    Builtin::new(
        "pwd [-L | -P]
Prints the working directory by the path that led to it, or with -P, without symbolic links.

    cd /
    pwd  # => /",
        pwd,
    ),
];

/// The last of `-L` and `-P` decides.
fn is_physical(interp: &Interp, flags: &Flags<'_>) -> bool {
    let last = flags.iter().filter(|given| given.flag != Flag::Short('e')).last();
    last.map_or(interp.options.has(Opt::Physical), |given| given.flag == Flag::Short('P'))
}

fn cd(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("LPe");
    let flags = FLAGS.parse(call.words())?;
    call.check_typed(0, &[])?;
    let (block, is_physical) = (call.block()?, is_physical(interp, &flags));
    let mut setting =
        |name| interp.env_setting(name).ok_or_else(|| Unwind::failure(format!("{name} not set")));
    let (path, is_shown) = match flags.operands {
        [] if block.is_some() => {
            return Err(Unwind::usage("expected a directory before the block"));
        }
        [] => (setting("HOME")?, false),
        [dash] if dash == "-" => (setting("OLDPWD")?, true),
        [path] => destination(interp, path),
        _ => return Err(Unwind::failure("too many arguments")),
    };
    if let Some(block) = block {
        return visit(interp, &path, is_physical, block).map(|()| 0);
    }
    interp.change_directory(&path, is_physical)?;
    if is_shown {
        let directory = interp.working_directory();
        interp.print(&[&directory[..], b"\n"].concat())?;
    }
    Ok(i32::from(is_physical && flags.has('e') && interp.host.cwd().is_err()))
}

/// Where an operand leads, and whether that is far enough from what was written to be shown.
pub(super) fn destination(interp: &mut Interp, word: &Str) -> (Str, bool) {
    let folders = interp.env_setting("CDPATH");
    let mut found = folders.and_then(|folders| find_in_cdpath(&mut *interp.host, &folders, word));
    let may_guess = interp.options.has(Opt::CdableVars) || interp.options.has(Opt::CdSpell);
    if found.is_none() && may_guess && interp.host.stat(word).is_err() {
        if interp.options.has(Opt::CdableVars) {
            found = str::from_utf8(word).ok().and_then(|name| interp.env_setting(name));
        }
        if interp.options.has(Opt::CdSpell) && interp.is_interactive() {
            found = found.or_else(|| respell(interp, word));
        }
    }
    match found {
        Some(path) => (path, true),
        None if word.is_empty() => (".".into(), false),
        None => (word.clone(), false),
    }
}

/// The path with each missing name replaced by one that is a single slip of the fingers away.
fn respell(interp: &mut Interp, word: &[u8]) -> Option<Str> {
    let mut path = Vec::new();
    for name in word.split_inclusive(|&byte| byte == b'/') {
        let parent = if path.is_empty() { b".".to_vec() } else { path.clone() };
        if interp.host.stat(&[&path, name].concat()).is_ok() {
            path.extend_from_slice(name);
            continue;
        }
        let typed = String::from_utf8_lossy(name.strip_suffix(b"/").unwrap_or(name));
        let names = interp.host.read_dir(&parent).ok()?.into_iter().map(|entry| entry.name);
        path.extend(
            names
                .filter(|it| strsim::osa_distance(&String::from_utf8_lossy(it), &typed) == 1)
                .min()?,
        );
        path.extend(name.last().filter(|&&byte| byte == b'/'));
    }
    Some(path.into())
}

/// Runs a block in a directory. `OLDPWD` stays as it is.
fn visit(interp: &mut Interp, path: &Str, is_physical: bool, block: &Block) -> Result<()> {
    let home = interp.working_directory();
    interp.enter_directory(path, is_physical)?;
    let result = interp.run_block(block);
    let returned = interp.enter_directory(&home, false).map_err(Unwind::into_raised);
    result.and(returned)
}

fn pwd(interp: &mut Interp, call: &Invocation<'_>) -> Result<i32> {
    const FLAGS: Spec = Spec::new("LP");
    let flags = FLAGS.parse(call.words())?;
    if interp.options.has(Opt::StrictArgParse) {
        flags.at_most(0)?;
    }
    let mut path = interp.working_directory().to_vec();
    // POSIX has the path checked, since the directory may have been renamed.
    let is_stale = interp.language().is_posix()
        && !matches!((interp.host.stat(&path), interp.host.stat(b".")), (Ok(named), Ok(here)) if named.is_same_file(&here));
    if is_physical(interp, &flags) || path.is_empty() || is_stale {
        path = interp
            .host
            .cwd()
            .map_err(|error| Unwind::host("cannot find the working directory", &error))?;
    }
    path.push(b'\n');
    interp.print(&path).map(|()| 0)
}
