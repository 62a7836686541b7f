//! The synopsis that bash prints after a builtin's bad flag.

const MAPFILE: &str =
    "[-d delim] [-n count] [-O origin] [-s count] [-t] [-u fd] [-C callback] [-c quantum] [array]";

/// `name: usage: name ...`, with its newline.
pub(crate) fn usage_line(name: &str) -> Option<String> {
    let arguments = match name {
        "." => "filename [arguments]",
        "alias" => "[-p] [name[=value] ... ]",
        "bg" => "[job_spec ...]",
        "bind" => {
            "[-lpsvPSVX] [-m keymap] [-f filename] [-q name] [-u name] [-r keyseq] [-x keyseq:shell-command] [keyseq:readline-function or readline-command]"
        }
        "builtin" => "[shell-builtin [arg ...]]",
        "caller" => "[expr]",
        "cd" => "[-L|[-P [-e]] [-@]] [dir]",
        "command" => "[-pVv] command [arg ...]",
        "compgen" => {
            "[-abcdefgjksuv] [-o option] [-A action] [-G globpat] [-W wordlist] [-F function] [-C command] [-X filterpat] [-P prefix] [-S suffix] [word]"
        }
        "complete" => {
            "[-abcdefgjksuv] [-pr] [-DEI] [-o option] [-A action] [-G globpat] [-W wordlist] [-F function] [-C command] [-X filterpat] [-P prefix] [-S suffix] [name ...]"
        }
        "compopt" => "[-o|+o option] [-DEI] [name ...]",
        "declare" => "[-aAfFgiIlnrtux] [name[=value] ...] or declare -p [-aAfFilnrtux] [name ...]",
        "dirs" => "[-clpv] [+N] [-N]",
        "disown" => "[-h] [-ar] [jobspec ... | pid ...]",
        "enable" => "[-a] [-dnps] [-f filename] [name ...]",
        "eval" => "[arg ...]",
        "exec" => "[-cl] [-a name] [command [argument ...]] [redirection ...]",
        "export" => "[-fn] [name[=value] ...] or export -p",
        "fc" => "[-e ename] [-lnr] [first] [last] or fc -s [pat=rep] [command]",
        "fg" => "[job_spec]",
        "getopts" => "optstring name [arg ...]",
        "hash" => "[-lr] [-p pathname] [-dt] [name ...]",
        "help" => "[-dms] [pattern ...]",
        "history" => "[-c] [-d offset] [n] or history -anrw [filename] or history -ps arg [arg...]",
        "jobs" => "[-lnprs] [jobspec ...] or jobs -x command [args]",
        "kill" => "[-s sigspec | -n signum | -sigspec] pid | jobspec ... or kill -l [sigspec]",
        "local" => "[option] name[=value] ...",
        "popd" => "[-n] [+N | -N]",
        "printf" => "[-v var] format [arguments]",
        "pushd" => "[-n] [+N | -N | dir]",
        "pwd" => "[-LP]",
        "read" => {
            "[-ers] [-a array] [-d delim] [-i text] [-n nchars] [-N nchars] [-p prompt] [-t timeout] [-u fd] [name ...]"
        }
        "readonly" => "[-aAf] [name[=value] ...] or readonly -p",
        "set" => "[-abefhkmnptuvxBCEHPT] [-o option-name] [--] [-] [arg ...]",
        "shopt" => "[-pqsu] [-o] [optname ...]",
        "source" => "filename [arguments]",
        "suspend" => "[-f]",
        "trap" => "[-lp] [[arg] signal_spec ...]",
        "type" => "[-afptP] name [name ...]",
        "typeset" => "[-aAfFgiIlnrtux] name[=value] ... or typeset -p [-aAfFilnrtux] [name ...]",
        "ulimit" => "[-SHabcdefiklmnpqrstuvxPRT] [limit]",
        "umask" => "[-p] [-S] [mode]",
        "unalias" => "[-a] name [name ...]",
        "unset" => "[-f] [-v] [-n] [name ...]",
        "wait" => "[-fn] [-p var] [id ...]",
        "mapfile" | "readarray" => MAPFILE,
        "times" => return Some("times: usage: times\n".into()),
        _ => return None,
    };
    Some(format!("{name}: usage: {name} {arguments}\n"))
}
