//! What to write in YSH for something that Python or JavaScript spells differently. The parser, the
//! linter and the shell give these as hints.

/// For a name in an expression that nothing defines.
pub fn name(name: &str) -> Option<&'static str> {
    Some(match name {
        "True" | "TRUE" => "write true",
        "False" | "FALSE" => "write false",
        "None" | "nil" | "NULL" | "undefined" => "write null",
        "print" | "console" => "print with a command: echo $[x], or pp value (x)",
        "input" => "read a line with a command: read --raw-line (&line)",
        "range" => "write 0 ..< n, or 1 ..= n to include the end",
        "enumerate" => "a loop gives the index too: for i, item in (items)",
        "isinstance" => "write type(x) === 'Int'",
        "set" => "YSH has no sets: use unique(items), or the keys of a Dict",
        "tuple" => "YSH has no tuples: use a List",
        "repr" => "write toJson8(x)",
        "ord" => "write runes(text)[0]",
        "chr" => "write encodeRunes([number])",
        "open" | "Path" => "use io.readFile(path) and io.writeFile(path, text)",
        "json" | "JSON" => "use fromJson(text) and toJson(value)",
        "yaml" => "use fromYaml(text)",
        "toml" | "tomllib" => "use fromToml(text)",
        "csv" => "read a CSV file with a command: table read (&rows) < file.csv",
        "math" | "Math" => "sqrt(), pow(), log(), floor() and the rest need no prefix",
        "os" => "use ENV.NAME, io.stat(), io.walk(), basename(), dirname() and joinPath()",
        "sys" => "use ARGV, io.stdin and the command exit",
        "re" => "write an eggex: text ~ / d+ /, text.search(/ d+ /) or text.findAll(/ d+ /)",
        "time" | "datetime" => "use io.time(), io.parseTime() and io.strftime()",
        "hashlib" => "use sha256(text) or io.hashFile(path)",
        "subprocess" => "run the program as a command, and take its output with $(program)",
        "Counter" | "defaultdict" => {
            "a Dict counts with ->add(key), and gathers with ->append(key, item)"
        }
        "parseArgs" | "argparse" => NEEDS_ARGS,
        "identity" => "it is in a library: first write source $LIB_YSH/math.ysh",
        "repeat" => "it is in a library: first write source $LIB_YSH/list.ysh",
        _ => return None,
    })
}

const NEEDS_ARGS: &str =
    "parser and parseArgs are in a library: first write source $LIB_YSH/args.ysh";

/// For a method that a builtin type does not have.
pub fn method(receiver: &str, name: &str) -> Option<&'static str> {
    Some(match (receiver, name) {
        ("Dict", "items" | "entries") => {
            "loop with `for key, value in (d)`, or get a List of pairs with items(d)"
        }
        ("Dict", "get") => "get is a func: write get(d, key, default)",
        ("Dict", "pop") => "read d[key], and then call d->erase(key)",
        ("Dict", "has" | "has_key" | "contains") => "write key in d",
        ("Dict", "setdefault") => "d->add(key) counts, and d->append(key, item) gathers",
        ("Dict", "copy") => "write dict(d)",
        ("List", "copy") => "write list(items)",
        ("List", "push" | "add") => "write ->append",
        ("List", "shift") => "write ->pop(0)",
        ("List", "contains") => "write .includes",
        ("List", "count") => "write len(filter(items, |x| x === wanted))",
        ("List", "map") => "map is a func: write map(items, |x| x + 1)",
        ("List", "filter") => "filter is a func: write filter(items, |x| x > 0)",
        ("Str" | "List", "length" | "size") => "len is a func: write len(x)",
        ("Str", "join") => "the list comes first: write join(items, ', ')",
        ("Str", "format") => "write \"text $[x]\", or format('%s: %.2f', a, b)",
        ("Str", "lstrip") => "write .trimStart",
        ("Str", "rstrip") => "write .trimEnd",
        ("Str", "removeprefix") => "write .trimStart(prefix)",
        ("Str", "removesuffix") => "write .trimEnd(suffix)",
        ("Str", "splitlines") => "write .lines",
        ("Str", "ljust") => "write .padEnd",
        ("Str", "rjust") => "write .padStart",
        ("Str", "zfill") => "write .padStart(width, '0')",
        ("Str", "count") => "write len(text.findAll(/ 'part' /))",
        ("Str", "isdigit") => "write text ~ / %start d+ %end /",
        ("Str", "encode" | "decode") => "a Str is bytes already",
        _ => return None,
    })
}

/// For a command that is not found.
pub fn command(name: &str) -> Option<&'static str> {
    Some(match name {
        "parser" | "flag" => NEEDS_ARGS,
        "import" | "from" => "builtin funcs need no import; load a file with use or source",
        "print" => "print with echo $[x], or pp value (x)",
        "def" => "define a func with func name(x) { }, or a command with proc name (x) { }",
        "del" => "write call d->erase(key), or call items->pop(index)",
        "pass" => "a block may be empty, and the command that does nothing is true",
        "raise" | "throw" => "write error 'message'",
        "except" | "catch" => {
            "put `if failed { }` on the line after the try; _error has the details"
        }
        "True" => "write true",
        "False" => "write false",
        _ => return None,
    })
}
