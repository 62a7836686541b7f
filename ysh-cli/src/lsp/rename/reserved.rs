//! Names that mean something to the shell or to other programs.

use ysh_runtime::catalogue::{self, Kind};

use super::facts::Space;
use crate::lsp::names::short_name;
use crate::lsp::programs;

/// Variables that the shell or common programs read, beyond those in the catalogue.
const VARIABLES: &str = "\
    CDPATH COLUMNS COMPREPLY COPROC DISPLAY EDITOR GLOBIGNORE HISTCONTROL HISTFILE HISTIGNORE \
    HISTSIZE HISTTIMEFORMAT HOME IGNOREEOF INPUTRC LANG LANGUAGE LINES LOGNAME MAIL MANPATH MAPFILE \
    NO_COLOR OLDPWD OPTARG OPTERR PAGER PATH POSIXLY_CORRECT PROMPT_COMMAND PS0 PS1 PS2 PS3 PWD \
    PYTHONPATH REPLY TERM TIMEFORMAT TMOUT TMPDIR TZ USER VISUAL ftp_proxy http_proxy https_proxy \
    no_proxy _reply __builtins__ __provide__";
const PREFIXES: &[&str] = &["BASH_", "COMP_", "LC_", "LD_", "READLINE_", "XDG_"];

/// YSH's own objects, and the funcs that it calls by name.
const YSH_NAMES: &str = "Bool Dict Float INFINITY Int List NAN Obj Str _io io renderPrompt vm";

const HOOKS: &[&str] = &["command_not_found_handle"];

fn in_catalogue(name: &str, kinds: &[Kind]) -> bool {
    catalogue::entries().any(|entry| kinds.contains(&entry.kind()) && short_name(&entry) == name)
}

/// What `name` is, if the shell or other programs look for it by that name.
pub(super) fn looked_for(name: &str, space: Space) -> Option<&'static str> {
    match space {
        Space::Command => HOOKS.contains(&name).then_some("a function that the shell calls"),
        Space::Variable => {
            let is_known = VARIABLES.split(' ').any(|it| it == name)
                || PREFIXES.iter().any(|prefix| name.starts_with(prefix))
                || name == "renderPrompt"
                || in_catalogue(name, &[Kind::Variable]);
            is_known.then_some("a variable of the shell or the environment")
        }
    }
}

/// What `name` means before any script defines it.
pub(super) fn meaning(name: &str, space: Space, is_ysh: bool) -> Option<&'static str> {
    looked_for(name, space).or_else(|| match space {
        Space::Command if in_catalogue(name, &[Kind::Keyword]) => Some("a reserved word"),
        Space::Command if in_catalogue(name, &[Kind::Builtin]) => Some("a builtin command"),
        Space::Command => programs::exists(name).then_some("a program on PATH"),
        Space::Variable if !is_ysh => {
            std::env::var_os(name).map(|_| "a variable of the environment")
        }
        Space::Variable if YSH_NAMES.split(' ').any(|it| it == name) => {
            Some("one of YSH's own names")
        }
        Space::Variable => in_catalogue(name, &[Kind::Func]).then_some("a builtin func"),
    })
}
