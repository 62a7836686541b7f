//! The variables that the shell provides, with their help.

use ysh_value::{List, Str, Value};

use super::special::Special;
use super::{call_stack, process_facts as facts, random};
use crate::base::error::Result;
use crate::base::options::Opt;
use crate::eval::Interp;
use crate::state::store::Attrs;

/// The version of the Oils languages that this shell implements.
pub(super) const OILS_VERSION: &str = "0.37.0";
pub(super) const LIB_YSH: &str = "///ysh";
pub(super) const LIB_OSH: &str = "///osh";

/// The default of `COMP_WORDBREAKS`.
pub(crate) const WORD_BREAKS: &str = " \t\n\"'><=;|&(:";

/// The most used come first, as a name is found by a search.
pub(super) static TABLES: &[&[Special]] =
    &[REGISTERS, PLACES, facts::CLOCKS, facts::IDENTITY, SETTINGS];

/// What recent commands left behind.
static REGISTERS: &[Special] = &[
    Special::new(
        "_error
What the last try caught: a Dict with a code, which is 0 if nothing failed.

    try { error 'no luck' (code=7) }
    echo $[_error.code] $[_error.message]  # => 7 no luck",
        |interp| interp.exec.error.clone().map_or(Value::Unset, Value::Dict),
    )
    .oils_only(),
    Special::new(
        "BASH_REMATCH
What the last [[ =~ ]] matched: the whole match, then each group.

    # osh
    [[ v1.25 =~ ([0-9]+)\\.([0-9]+) ]] && echo ${BASH_REMATCH[2]}  # => 25",
        |interp| interp.bash_rematch().unwrap_or_default(),
    ),
    Special::new(
        "RANDOM
A new number from 0 to 32767 at each use. Assigning to it sets the seed.

    # osh
    RANDOM=1; a=$RANDOM; RANDOM=1; echo $((a == RANDOM))  # => 1",
        random::next,
    )
    .on_assignment(random::seed)
    .with(Attrs::INTEGER)
    .unlisted(),
    Special::new(
        "SRANDOM
An unpredictable 32-bit number, new at each use.

    # osh
    echo $((SRANDOM < 1 << 32))  # => 1",
        random::unpredictable,
    )
    .ignoring_assignment()
    .with(Attrs::INTEGER)
    .unlisted(),
    Special::new(
        "_
The last word of the previous command.

    # osh
    : a b; echo $_  # => b",
        last_argument,
    )
    .permanent(),
    Special::new(
        "PIPESTATUS
The status of each command of the last pipeline. In OSH a single command counts as a pipeline.

    # osh
    true | false; echo ${PIPESTATUS[@]}  # => 0 1",
        |interp| {
            let single = interp.exec.simple_status.as_slice();
            let statuses = &interp.exec.pipe_status;
            let statuses = match statuses.is_empty() {
                _ if interp.options.has(Opt::SigpipeStatusOk) => &interp.exec.last_pipeline,
                true => single,
                false => statuses,
            };
            Value::BashArray(statuses.iter().map(|&it| Str::from_int(it.into())).collect())
        },
    )
    .permanent(),
    Special::new(
        "_status
An older spelling of _error.code.

    try { false }
    echo $_status  # => 1",
        |interp| match &interp.exec.error {
            None if interp.language().is_ysh() => Value::Int(0),
            error => error.as_ref().and_then(|it| it.get("code")).unwrap_or_default(),
        },
    )
    .oils_only(),
    Special::new(
        "_pipeline_status
A List of the statuses of the last pipeline of two or more commands.

    try { true | false }
    echo @_pipeline_status  # => 0 1",
        |interp| statuses(&interp.exec.last_pipeline),
    )
    .oils_only(),
    Special::new(
        "_process_sub_status
A List of the statuses of the process substitutions of the last command that had any.

    try { cat <(exit 3) }
    echo @_process_sub_status  # => 3",
        |interp| statuses(&interp.process_sub_statuses()),
    )
    .oils_only(),
];

/// Where the shell is in its code.
static PLACES: &[Special] = &[
    Special::new(
        "LINENO
The line of the running command.

    echo $LINENO  # => 1",
        |interp| number(interp.location().shell_line()),
    )
    .ignoring_assignment()
    .unlisted(),
    Special::new(
        "FUNCNAME
The names of the running functions, the innermost first.

    # osh
    inner() { echo ${FUNCNAME[0]} ${FUNCNAME[1]}; }
    outer() { inner; }
    outer  # => inner outer",
        call_stack::function_names,
    )
    .ignoring_assignment(),
    Special::new(
        "BASH_SOURCE
The file that defines each function of FUNCNAME.

    # osh
    echo 'echo $BASH_SOURCE' > lib.sh; source ./lib.sh  # => ./lib.sh",
        call_stack::sources,
    )
    .ignoring_assignment(),
    Special::new(
        "BASH_LINENO
The line from which each function of FUNCNAME was called.

    # osh
    f() { echo $((LINENO - BASH_LINENO[0])); }
    f  # => -1",
        call_stack::line_numbers,
    )
    .ignoring_assignment(),
    Special::new(
        "BASH_COMMAND
The text of the running command or, in a trap, of the command that it interrupted.

    # osh
    trap 'echo failed: $BASH_COMMAND' ERR; test 1 = 2; :  # => failed: test 1 = 2",
        |interp| {
            let text = interp.running_command_text();
            crate::base::function_text::command(&text).map_or(text, Str::from).into()
        },
    )
    .ignoring_assignment()
    .unlisted(),
    Special::new(
        "BASH_SUBSHELL
How many subshells deep the running code is.

    # osh
    (echo $BASH_SUBSHELL)  # => 1",
        |interp| number(interp.vars.subshell_depth),
    )
    .on_assignment(|interp, value| {
        interp.vars.subshell_depth = integer(&value).try_into().unwrap_or(0);
        Ok(())
    })
    .unlisted(),
    Special::new(
        "BASH_ARGC
How many arguments each active call has. Functions count only with extdebug.

    # osh
    shopt -s extdebug; f() { echo $BASH_ARGC; }; f a b  # => 2",
        call_stack::argc,
    )
    .ignoring_assignment()
    .bash_only(),
    Special::new(
        "BASH_ARGV
The arguments that BASH_ARGC counts, the last first.

    # osh
    shopt -s extdebug; f() { echo ${BASH_ARGV[@]}; }; f a b  # => b a",
        call_stack::argv,
    )
    .ignoring_assignment()
    .bash_only(),
    Special::new(
        "HISTCMD
The number of the running command in the history, or 0 while there is no history.

    # osh
    echo $HISTCMD  # => 0",
        |interp| {
            let has_history = interp.options.has(Opt::History);
            number(if has_history { (interp.library.history_number)(interp) as i64 } else { 0 })
        },
    )
    .ignoring_assignment()
    .bash_only()
    .with(Attrs::INTEGER)
    .unlisted(),
    Special::watched(
        "HISTFILESIZE
How many commands the history file keeps. The file is cut when this is assigned, and at exit.

    # osh
    HISTFILE=saved; seq 5 >saved; HISTFILESIZE=1; cat saved  # => 5",
        |interp| (interp.library.truncate_history_file)(interp),
    )
    .bash_only(),
    Special::new(
        "BASH_ARGV0
The same as $0, but it can be assigned.

    # osh
    BASH_ARGV0=tool; echo $0  # => tool",
        |interp| interp.dollar0().into(),
    )
    .on_assignment(|interp, value| {
        interp.text_of(&value).map(|it| drop(interp.positional.replace_dollar0(it)))
    })
    .bash_only()
    .unlisted(),
    Special::new(
        "_this_dir
The absolute path of the folder that holds the running file.

    mkdir lib; echo 'basename $_this_dir' > lib/a.ysh
    source lib/a.ysh  # => lib",
        call_stack::this_dir,
    )
    .oils_only(),
];

/// Views of the shell's own tables and constants.
static SETTINGS: &[Special] = &[
    Special::new(
        "SHELLOPTS
The options of set that are on, joined by colons. If it is exported, child shells take them over.

    # osh
    set -u; [[ $SHELLOPTS == *nounset* ]] && echo on  # => on",
        |interp| option_names(interp, true),
    )
    .with(Attrs::READONLY)
    .bash_only(),
    Special::new(
        "BASHOPTS
Like SHELLOPTS, for the options of shopt.

    # osh
    shopt -s globstar; [[ $BASHOPTS == *globstar* ]] && echo on  # => on",
        |interp| option_names(interp, false),
    )
    .with(Attrs::READONLY)
    .bash_only(),
    Special::new(
        "BASH_ALIASES
The aliases, as an associative array. Assigning to an element defines one.

    # osh
    BASH_ALIASES[ll]='ls -l'; alias ll  # => alias ll='ls -l'",
        |interp| Value::BashAssoc(interp.aliases.all().clone().into()),
    )
    .on_assignment(define_aliases)
    .bash_only(),
    Special::new(
        "BASH_CMDS
Where programs were found, as hash lists them. Assigning to an element adds one.

    # osh
    BASH_CMDS[say]=/bin/echo; say hi  # => hi",
        |interp| {
            let entries = interp.current_paths().iter();
            Value::BashAssoc(entries.map(|(name, path, _)| (name.clone(), path.clone())).collect())
        },
    )
    .on_assignment(hash_commands)
    .bash_only(),
    Special::new(
        "DIRSTACK
The folders that dirs lists, the working one first.

    # osh
    cd /; pushd /usr > /dev/null; echo ${DIRSTACK[@]}  # => /usr /",
        |interp| Value::BashArray(interp.directory_stack().into_iter().collect()),
    )
    .on_assignment(replace_folders)
    .bash_only(),
    Special::new(
        "COMP_WORDBREAKS
The characters at which completion cuts a line into COMP_WORDS.

    # osh
    [[ $COMP_WORDBREAKS == *=* ]] && echo yes  # => yes",
        |_| WORD_BREAKS.into(),
    )
    .lazy()
    .bash_only(),
    Special::new(
        "OILS_VERSION
The version of the Oils languages that this shell implements.

    echo $OILS_VERSION  # => 0.37.0",
        |_| OILS_VERSION.into(),
    )
    .oils_only(),
    Special::new(
        "OIL_VERSION
An older spelling of OILS_VERSION.

    echo $OIL_VERSION  # => 0.37.0",
        |_| OILS_VERSION.into(),
    )
    .oils_only(),
    Special::new(
        "LIB_YSH
The folder of the YSH libraries that are built into the shell.

    use $LIB_YSH/math.ysh --pick max
    echo $[max(1, 2)]  # => 2",
        |_| LIB_YSH.into(),
    )
    .oils_only(),
    Special::new(
        "LIB_OSH
The folder of the shell libraries that are built into the shell.

    # osh
    source $LIB_OSH/two.sh; type -t die  # => function",
        |_| LIB_OSH.into(),
    )
    .oils_only(),
];

/// The help of the variables that need no code of their own.
pub(super) static ORDINARY: &[&str] = &[
    "ARGV
A List of the script's arguments or, in a proc without a signature, of the proc's.

    proc count { echo $[len(ARGV)] }
    count a b  # => 2",
    "ENV
In YSH, an Obj that holds the environment. Programs receive its strings.

    setglobal ENV.GREETING = 'hi'
    sh -c 'echo $GREETING'  # => hi",
    "__defaults__
In YSH, a Dict of the settings that apply when ENV lacks them.

    echo $[__defaults__.PATH]  # => /bin:/usr/bin",
    "IFS
The characters at which unquoted substitutions, and the lines that read reads, are split.

    # osh
    IFS=: read -r a b <<< 1:2; echo $b  # => 2",
    "PS4
What xtrace puts before each line. It may use SHX_indent, SHX_punct and SHX_pid_str, the parts of the
rich trace. The trace goes to the descriptor in BASH_XTRACEFD, or else to standard error.

    # osh
    PS4='> ' BASH_XTRACEFD=1; set -x; : a  # => > : a",
    "OPTIND
The position of the next argument for getopts. Assigning 1 to it starts a new scan.

    # osh
    getopts a: flag -a 1; echo $OPTIND $OPTARG  # => 3 1",
    "FUNCNEST
If it is above zero, the deepest that shell functions may call each other.

    # osh
    FUNCNEST=2; f() { echo -n x; f; }; (f) 2>/dev/null; echo  # => xx",
    "SHLVL
How many shells deep this one is.

    # osh
    echo $((SHLVL > 0))  # => 1",
];

pub(super) fn number(number: impl Into<i64>) -> Value {
    Str::from_int(number.into()).into()
}

/// The number that was assigned to a variable. Like bash, it takes anything else for zero.
pub(super) fn integer(value: &Value) -> i64 {
    let parse = |text: &Str| str::from_utf8(text).ok()?.trim().parse().ok();
    value.as_int().or_else(|| value.as_str().and_then(parse)).unwrap_or(0)
}

fn statuses(statuses: &[i32]) -> Value {
    Value::List(statuses.iter().map(|&status| Value::Int(status.into())).collect::<List>())
}

fn last_argument(interp: &mut Interp) -> Value {
    match &interp.vars.last_argument {
        (None, word) => word.clone().into(),
        (Some(id), value) => [&interp.store.name(*id)[..], b"=", value].concat().into(),
    }
}

fn option_names(interp: &Interp, of_set: bool) -> Value {
    let on =
        Opt::listed(of_set).into_iter().filter(|&it| interp.options.has(it) && it.is_in_bash());
    let mut names: Vec<_> = on.map(Opt::name).collect();
    if of_set && interp.options.has(Opt::InteractiveComments) {
        names.push(Opt::COMMENTS_IN_SET);
        names.sort_unstable();
    }
    Str::from(names.join(":")).into()
}

fn define_aliases(interp: &mut Interp, value: Value) -> Result<()> {
    if let Value::BashAssoc(assoc) = value {
        for (name, text) in assoc.borrow().iter() {
            interp.aliases.define(name.clone(), text.clone());
        }
    }
    Ok(())
}

/// Only bash lets the stack be changed in this way, and only the folders that it holds already.
fn replace_folders(interp: &mut Interp, value: Value) -> Result<()> {
    if let Value::BashArray(array) = value
        && interp.language().is_bash()
    {
        let (array, stack) = (array.borrow(), interp.directories.stack());
        let stack = (1..).zip(stack).map(|(at, old)| array.get(at).unwrap_or(old).clone());
        interp.directories.set_stack(stack.collect());
    }
    Ok(())
}

fn hash_commands(interp: &mut Interp, value: Value) -> Result<()> {
    let Value::BashAssoc(assoc) = value else { return Ok(()) };
    for (name, path) in assoc.borrow().iter() {
        if interp.current_paths().get(name).as_ref() != Some(path) {
            interp.current_paths().insert(name, path.clone());
        }
    }
    Ok(())
}
