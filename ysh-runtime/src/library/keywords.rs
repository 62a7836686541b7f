//! The help for reserved words.

use crate::base::entry::{Entry, Kind};

pub(crate) fn entries() -> impl Iterator<Item = Entry> {
    KEYWORDS.iter().flat_map(|&(names, text)| {
        names.split(' ').map(move |name| Entry::new(Kind::Keyword, name, text))
    })
}

/// Each text, with the words that it explains.
static KEYWORDS: &[(&str, &str)] = &[
    (
        "var",
        "var NAME[, NAME...] [= EXPR]
Declares a variable in the current proc or func, or a global at the top level. With no value it is
null. Several names take the items of a list.

    var width, height = 3, 4
    echo $[width * height]  # => 12",
    ),
    (
        "const",
        "const NAME = EXPR
Declares a name that cannot be assigned again. A list or dict under it can still be changed.

    const LIMIT = 10
    echo $[LIMIT * 2]  # => 20",
    ),
    (
        "setvar",
        "setvar TARGET[, TARGET...] = EXPR | setvar TARGET += EXPR
Assigns to a variable of the current scope or an enclosing one, to an item as in xs[0], or to an
entry as in d.key. Each arithmetic and bitwise operator has a form like +=, and so has ++.

    var box = {size: 1}
    setvar box.size += 2
    echo $[box.size]  # => 3",
    ),
    (
        "setglobal",
        "setglobal TARGET[, TARGET...] = EXPR | setglobal TARGET += EXPR
Like setvar, for a global of the current module. It is how a proc or func assigns to one.

    var count = 0
    proc bump { setglobal count += 1 }
    bump
    echo $count  # => 1",
    ),
    (
        "call",
        "call EXPR
Evaluates an expression for its effect, and drops the value.

    var xs = []
    call xs->append('a')
    echo @xs  # => a",
    ),
    (
        "=",
        "= EXPR
Evaluates an expression, and prints its type and its value.

    = {sizes: [1, 2]}  # => (Dict)  {sizes: [1, 2]}",
    ),
    (
        "proc typed",
        "proc NAME [(WORDS; TYPED; NAMED; BLOCK)] { BODY }
Defines a command. Its parameters come in four groups: words, typed arguments, named arguments and a
block. A parameter may have a default, and ...rest takes what is left of a group. With no brackets
the words are in ARGV. A proc gives an exit status, and sees its own variables and those around its
definition, never its caller's. `typed proc` means the same.

    proc greet (name; ; times=1) {
      for _ in (0 ..< times) { echo \"hello $name\" }
    }
    greet Ann (times=1)  # => hello Ann",
    ),
    (
        "func",
        "func NAME(POSITIONAL; NAMED) { BODY }
Defines a function for expressions. It gives a value with return (x), or else null. A parameter may
have a default, and ...rest takes what is left of a group. It keeps the variables around its
definition alive, so it is a closure. In an expression, |a, b| a + b is a func with no name.

    func scale(x; by=2) { return (x * by) }
    echo $[scale(4)] $[scale(4, by=10)]  # => 8 40
    echo @[map([1, 2], |x| scale(x))]  # => 2 4",
    ),
    (
        "function",
        "function NAME [()] { BODY } | NAME() { BODY }
Defines a shell function. Its arguments are $1 and the rest, and it sees the local variables of its
callers.

    # osh
    function greet { echo \"hello $1\"; }
    greet Ann  # => hello Ann",
    ),
    (
        "if then elif else fi",
        "if (EXPR) { ... } elif COMMAND { ... } else { ... } | if COMMANDS; then ...; else ...; fi
Runs the first branch whose condition holds. An expression holds if it is true, and a command if
its status is 0.

    var size = 12
    if (size > 10) { echo large } else { echo small }  # => large",
    ),
    (
        "case esac",
        "case (EXPR) { PATTERN { ... } ... } | case WORD in PATTERN) ... ;; esac
Runs the first arm that matches. In the first form a pattern is a glob, an (expression) to compare
with, an /eggex/ or (else), and | joins several. In the second it is a glob, and an arm may also end
in ;& to run the next arm too, or in ;;& to go on matching.

    case ('notes.md') {
      *.txt | *.md { echo text }  # => text
      / d+ / { echo digits }
      (else) { echo other }
    }",
    ),
    (
        "for in do done",
        "for [INDEX,] NAME[, VALUE] in (EXPR) { ... } | for NAME in WORDS; do ...; done | for ((INIT; TEST; STEP))
Runs the body for each word, each item of a list or range, each key of a dict, or each line of
io.stdin. `for i, item in (list)` also gives the index, and `for key, value in (dict)` the value.
The last form counts with shell arithmetic. io.stdin reads ahead: if the loop leaves a pipe early,
read gets the next line, but another program does not. To share a pipe, loop on read --raw-line.

    for i, name, age in ({ann: 30}) { echo $i $name $age }  # => 0 ann 30",
    ),
    (
        "while",
        "while (EXPR) { ... } | while COMMAND { ... } | while COMMANDS; do ...; done
Runs the body for as long as the condition holds.

    var n = 1
    while (n < 100) { setvar n *= 2 }
    echo $n  # => 128",
    ),
    (
        "until",
        "until COMMANDS; do ...; done
Runs the body for as long as the condition fails.

    # osh
    n=1
    until [ $n -gt 100 ]; do n=$((n * 2)); done
    echo $n  # => 128",
    ),
    (
        "select",
        "select NAME [in WORDS]; do ...; done
Shows the words as a numbered menu on standard error, prompts with PS3, and runs the body with the
chosen word in NAME and the typed line in REPLY. It repeats until break or the end of the input.

    # osh
    select color in red green; do echo $color; break; done <<< 2 2>/dev/null  # => green",
    ),
    (
        "time",
        "time [-p] PIPELINE
Runs the pipeline, then prints its real, user and system time on standard error, laid out as
TIMEFORMAT says or with -p as POSIX does.

    # osh
    TIMEFORMAT='finished'
    { time true; } 2>&1  # => finished",
    ),
    (
        "coproc",
        "coproc [NAME] COMMAND
Starts a command in the background with a pipe to each end. NAME[0] is the descriptor that reads its
output, NAME[1] writes to its input, and NAME_PID is its process. The default name is COPROC.

    # osh
    coproc ECHO { read -r line; echo \"got $line\"; read -r; }
    echo ping >&${ECHO[1]}
    read -r reply <&${ECHO[0]}
    echo $reply  # => got ping",
    ),
    (
        "!",
        "! PIPELINE
Turns status 0 into 1, and any other into 0.

    if ! test --dir /no/such/folder { echo missing }  # => missing",
    ),
    (
        "{ }",
        "{ COMMANDS }
Groups commands in the current shell, so that one redirect or pipe applies to them all. After a
command's words in YSH, it is a block that the command receives unevaluated.

    { echo b; echo a } | sort | head -n 1  # => a",
    ),
    (
        "[[ ]]",
        "[[ EXPRESSION ]]
Tests as the test builtin does, without splitting or globbing its words. == and != match a glob, =~
matches a regular expression and fills BASH_REMATCH, and !, &&, || and brackets combine tests.

    # osh
    [[ report-7.txt == *.txt && report-7.txt =~ [0-9]+ ]] && echo $BASH_REMATCH  # => 7",
    ),
    (
        "((",
        "(( EXPRESSION ))
Evaluates shell arithmetic on integers of 64 bits. The status is 0 unless the result is zero.

    # osh
    (( size = 6 * 7, size > 40 )) && echo $size  # => 42",
    ),
    (
        "...",
        "... COMMAND ;
Continues a command over several lines, which may have comments, up to a semicolon.

    ... echo one  # the first
        two       # => one two
        ;",
    ),
];
