//! The special variables that the host answers: clocks, ids and names.

use std::env::consts::{ARCH, OS};

use ysh_value::{Str, Value};

use super::provided::{integer, number};
use super::special::Special;
use crate::eval::Interp;
use crate::state::store::Attrs;

const FIXED_NUMBER: Attrs = Attrs::READONLY.union(Attrs::INTEGER);

/// The release of bash whose behaviour OSH has, in the parts of `BASH_VERSINFO`.
pub(crate) const BASH_RELEASE: [&str; 5] = ["5", "2", "15", "1", "release"];

pub(super) static CLOCKS: &[Special] = &[
    Special::new(
        "SECONDS
The whole seconds since the shell started. After an assignment it counts on from that number.

    # osh
    SECONDS=100; echo $((SECONDS / 100))  # => 1",
        |interp| match interp.host.monotonic() {
            Ok(now) => number((now.as_secs_f64() - interp.vars.seconds_origin).floor() as i64),
            Err(_) => Value::Unset,
        },
    )
    .on_assignment(|interp, value| {
        let now = interp.host.monotonic().unwrap_or_default();
        interp.vars.seconds_origin = now.as_secs_f64() - integer(&value) as f64 - 1e-6;
        Ok(())
    })
    .with(Attrs::INTEGER)
    .unlisted(),
    Special::new(
        "EPOCHSECONDS
The whole seconds since 1970.

    # osh
    echo $((EPOCHSECONDS > 1700000000))  # => 1",
        |interp| interp.host.now().map_or(Value::Unset, |now| number(now.seconds)),
    )
    .ignoring_assignment()
    .unlisted(),
    Special::new(
        "EPOCHREALTIME
The seconds since 1970, with six decimals.

    # osh
    micros=${EPOCHREALTIME#*.}; echo ${#micros}  # => 6",
        |interp| match interp.host.now() {
            Ok(now) => text(format!("{}.{:06}", now.seconds, now.nanoseconds / 1000)),
            Err(_) => Value::Unset,
        },
    )
    .ignoring_assignment()
    .unlisted(),
];

pub(super) static IDENTITY: &[Special] = &[
    Special::new(
        "BASHPID
The id of this process. Unlike $$, it changes in a subshell.

    # osh
    (echo $((BASHPID != $$)))  # => 1",
        |interp| interp.host.pid().map_or(Value::Unset, number),
    )
    .ignoring_assignment()
    .with(Attrs::INTEGER)
    .unlisted(),
    Special::new(
        "PPID
The id of the process that started the shell.

    # osh
    echo $((PPID != $$))  # => 1",
        |interp| interp.vars.parent_pid.map_or(Value::Unset, number),
    )
    .lazy()
    .with(FIXED_NUMBER),
    Special::new(
        "UID
The real id of the user.

    # osh
    echo $((UID == $(id -ru)))  # => 1",
        |interp| interp.host.identity().map_or(Value::Unset, |it| number(it.user)),
    )
    .lazy()
    .with(FIXED_NUMBER),
    Special::new(
        "EUID
The effective id of the user.

    # osh
    echo $((EUID == $(id -u)))  # => 1",
        |interp| interp.host.identity().map_or(Value::Unset, |it| number(it.effective_user)),
    )
    .lazy()
    .with(FIXED_NUMBER),
    Special::new(
        "GROUPS
The ids of the user's groups, the main one first.

    # osh
    echo $((GROUPS[0] == $(id -rg)))  # => 1",
        groups,
    )
    .ignoring_assignment()
    .bash_only(),
    Special::new(
        "HOSTNAME
The name of this machine.

    # osh
    test \"$HOSTNAME\" = \"$(uname -n)\" && echo same  # => same",
        |interp| interp.host.host_name().map_or(Value::Unset, Value::from),
    )
    .lazy(),
    Special::new(
        "SHELL
The user's login shell, unless the environment names one.

    # osh
    echo ${SHELL:0:1}  # => /",
        |interp| match interp.host.user(None) {
            Ok(user) if !user.shell.is_empty() => user.shell.into(),
            _ => "/bin/sh".into(),
        },
    )
    .lazy()
    .bash_only(),
    Special::new(
        "OSTYPE
The operating system, such as linux-gnu or darwin.

    # osh
    [[ $MACHTYPE == *$OSTYPE ]] && echo yes  # => yes",
        |_| os_type().into(),
    )
    .lazy(),
    Special::new(
        "HOSTTYPE
The kind of processor, such as x86_64.

    # osh
    [[ $MACHTYPE == $HOSTTYPE-* ]] && echo yes  # => yes",
        |_| ARCH.into(),
    )
    .lazy()
    .bash_only(),
    Special::new(
        "MACHTYPE
The processor, the vendor and the system, such as x86_64-pc-linux-gnu.

    # osh
    [[ $MACHTYPE == *-*-* ]] && echo yes  # => yes",
        |_| text(machine_type()),
    )
    .lazy()
    .bash_only(),
    Special::new(
        "BASH
The path of the shell's own program.

    # osh
    \"$BASH\" -c 'echo again'  # => again",
        own_path,
    )
    .lazy()
    .bash_only(),
    Special::new(
        "BASH_VERSION
The release of bash that OSH behaves as, for scripts that test for it.

    # osh
    echo ${BASH_VERSION%.*}  # => 5.2",
        |_| {
            let [major, minor, patch, build, state] = BASH_RELEASE;
            text(format!("{major}.{minor}.{patch}({build})-{state}"))
        },
    )
    .lazy()
    .bash_only(),
    Special::new(
        "BASH_VERSINFO
The parts of BASH_VERSION, then MACHTYPE.

    # osh
    echo ${BASH_VERSINFO[0]}  # => 5",
        |_| {
            let parts = BASH_RELEASE.into_iter().map(Str::from);
            Value::BashArray(parts.chain([machine_type().into()]).collect())
        },
    )
    .lazy()
    .with(Attrs::READONLY)
    .bash_only(),
];

fn text(text: String) -> Value {
    Str::from(text).into()
}

/// Before the file's name in `$BASH`, this tells a child to behave as bash. It is part of the path
/// so that it outlasts `env -i`, and reaches no other shell.
pub const BASH_MARK: &[u8] = b"/./.";

/// The dialect comes from the name, so a link that the shell was started through is kept.
fn own_path(interp: &mut Interp) -> Value {
    let Ok(program) = interp.host.shell_path() else { return Value::Unset };
    let name = interp.vars.program_name.clone();
    let links = match &name[..] {
        [b'/', ..] => vec![name],
        _ if name.contains(&b'/') => {
            let relative = name.strip_prefix(b"./").unwrap_or(&name);
            vec![[&interp.working_directory()[..], b"/", relative].concat().into()]
        }
        _ => interp.find_in_path(&name, false),
    };
    let leads_here = |link: &Str| {
        link.starts_with(b"/") && interp.host.realpath(link).is_ok_and(|it| it == program)
    };
    let path = links.into_iter().find(leads_here).map_or(program.clone(), |link| link.to_vec());
    let (folder, file) = path.split_at(memchr::memrchr(b'/', &path).unwrap_or(0));
    let says_bash = matches!(file, b"/bash" | b"/sh") || folder.ends_with(BASH_MARK);
    if interp.language().is_bash() && !says_bash {
        return [folder, BASH_MARK, file].concat().into();
    }
    path.into()
}

fn groups(interp: &mut Interp) -> Value {
    let Ok(identity) = interp.host.identity() else { return Value::Unset };
    let others = interp.host.groups().unwrap_or_default();
    let others = others.into_iter().filter(|&group| group != identity.group);
    let all = std::iter::once(identity.group).chain(others);
    Value::BashArray(all.map(|group| Str::from_int(group.into())).collect())
}

fn os_type() -> &'static str {
    match OS {
        "linux" if cfg!(target_env = "musl") => "linux-musl",
        "linux" => "linux-gnu",
        "macos" => "darwin",
        other => other,
    }
}

fn machine_type() -> String {
    let vendor = match (OS, ARCH) {
        ("macos", _) => "apple",
        ("linux", "x86_64" | "x86") => "pc",
        _ => "unknown",
    };
    format!("{ARCH}-{vendor}-{}", os_type())
}
