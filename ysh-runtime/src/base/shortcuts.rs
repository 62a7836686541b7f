//! The list of shortcuts: the paths that exist only for speed.
//!
//! No script may be able to tell whether one is on. The tests hold them to that by running every
//! case with all of them and with none.

macro_rules! shortcuts {
    ($($variant:ident $name:literal $help:literal;)*) => {
        /// One path that exists only for speed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Shortcut {
            $(#[doc = $help] $variant,)*
        }

        const ALL: &[(Shortcut, &str, &str)] = &[$((Shortcut::$variant, $name, $help)),*];
    };
}

shortcuts! {
    UnforkedSubstitution "unforked-substitution" "A `$( )` that only prints and sets variables, itself or in the procs that it calls, runs in the shell, which then puts everything back.";
    UnforkedStage "unforked-stage" "A short `echo`, `printf` or `write` at the start of a pipeline needs no process.";
    DirectSpawn "direct-spawn" "A `$( )`, a stage of a pipeline or a job of `each` that is one program starts without a copy of the shell.";
    DirectRedirect "direct-redirect" "`echo >file`, `printf >&2`, `command -v >/dev/null` and `read <<<text` move no descriptor.";
    LinePreview "line-preview" "`read` looks ahead in a file, without moving its offset, to learn how long the next lines are.";
    AppendInPlace "append-in-place" "`s=$s$more` and `setvar x = x ++ more` grow a value that nothing else holds.";
    DirectProcCall "direct-proc-call" "A command that names a known proc passes its arguments in registers.";
    DirectLen "direct-len" "`len(x)` is one instruction while `len` is the builtin.";
    DirectGet "direct-get" "`get(d, key, default)` is one instruction while `get` is the builtin.";
    FusedInstructions "fused-instructions" "Common pairs of operations, such as `a * b + c` and `n % 2 === 0`, are one instruction.";
    PromotedGlobals "promoted-globals" "A top-level loop that only computes keeps its variables in registers, unless a trap is set.";
    OuterSlots "outer-slots" "A closure reaches a variable of the func just around it without a search.";
    BoundSlots "bound-slots" "The `vars=` of `evalExpr`, and the named groups of a replacement, are put in registers.";
    ByteSplit "byte-split" "`split()` looks for a separator of one byte in eight bytes at a time.";
    FixedTest "fixed-test" "`[ ]` and `test` with a shape that is known in advance build no list of words.";
    TypedSort "typed-sort" "Keys that are all of one simple type are sorted without the general comparison.";
    FrameReuse "frame-reuse" "The frame of a finished call is used again if nothing captured it.";
    MethodCache "method-cache" "A call of a builtin method remembers the method for the type that it last saw.";
    TextCache "text-cache" "A string for `eval`, a sourced file or a trap that runs again is not parsed again.";
    FragmentCache "fragment-cache" "Arithmetic, subscripts and prompts that come from data are parsed once.";
    PatternCache "pattern-cache" "A glob or regular expression that comes from a string is compiled once.";
    EnvironmentCache "environment-cache" "The environment for programs is built again only after it changes.";
    SettingsCache "settings-cache" "`IFS`, the locale and the time zone are read again only after they change.";
    StringCursor "string-cursor" "`${s:i:1}` goes on from the last position in the same string.";
    HeldOutput "held-output" "A YSH loop over `io.stdin` or `io.rows()` writes many lines at a time: before any other effect, when it ends, and within 50 ms.";
    TableOutput "table-output" "`table` writes many rows at a time: before it reads again, when it ends, and within 50 ms.";
    SyntaxCheck "syntax-check" "`-n` looks for errors without building a tree.";
}

/// Which shortcuts are on. All are, by default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shortcuts {
    off: u32,
}

impl Shortcuts {
    #[inline(always)]
    pub(crate) fn has(self, shortcut: Shortcut) -> bool {
        self.off & (1 << shortcut as u32) == 0
    }

    /// All but those in a list with commas, where `all` names every one. The error is the first
    /// name that is not known.
    pub(crate) fn without(names: &str) -> Result<Self, &str> {
        let mut off = 0;
        for name in names.split(',').filter(|name| !name.is_empty()) {
            match ALL.iter().find(|(_, known, _)| *known == name) {
                Some(&(shortcut, ..)) => off |= 1 << shortcut as u32,
                None if name == "all" => off = u32::MAX,
                None => return Err(name),
            }
        }
        Ok(Self { off })
    }
}

/// The name of each shortcut, and what it does.
pub fn shortcut_list() -> impl Iterator<Item = (&'static str, &'static str)> {
    ALL.iter().map(|&(_, name, help)| (name, help))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_can_be_switched_off_alone() {
        for &(shortcut, name, _) in ALL {
            let shortcuts = Shortcuts::without(name).unwrap();
            let off = ALL.iter().map(|it| it.0).filter(|&it| !shortcuts.has(it));
            assert_eq!(off.collect::<Vec<_>>(), [shortcut]);
        }
    }

    #[test]
    fn lists_are_read() {
        assert!(ALL.iter().all(|it| !Shortcuts::without("all").unwrap().has(it.0)));
        assert_eq!(Shortcuts::without(""), Ok(Shortcuts::default()));
        assert_eq!(Shortcuts::without("text-cache,textcache"), Err("textcache"));
    }
}
