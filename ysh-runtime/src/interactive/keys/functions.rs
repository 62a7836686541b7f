//! The editing functions that keys can be bound to, under readline's names, with their usual keys.

macro_rules! functions {
    ($($variant:ident $name:literal $($emacs:literal)* $(; $($vi:literal)+)?,)*) => {
        /// Something that the line editor can do.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum EditFunction {
            $(#[doc = $name] $variant,)*
        }

        /// Each function's name, its Emacs keys and its keys in vi's command mode. The lists are
        /// text with a line for each, as a table of pointers would have to be relocated at start-up.
        const TABLE: &str = concat!($($name, "\t", $($emacs, "\0",)* "\t", $($($vi, "\0",)+)? "\n",)*);
        const ALL: &[EditFunction] = &[$(EditFunction::$variant),*];
    };
}

functions! {
    Abort "abort" r"\C-g",
    AcceptLine "accept-line" r"\C-j" r"\C-m"; r"\C-j" r"\C-m",
    BackwardChar "backward-char" r"\C-b" r"\e[D"; "h" r"\C-h" r"\C-?" r"\e[D",
    BackwardDeleteChar "backward-delete-char" r"\C-h" r"\C-?",
    BackwardKillLine "backward-kill-line" r"\C-x\C-?",
    BackwardKillWord "backward-kill-word" r"\e\C-?" r"\e\C-h",
    BackwardWord "backward-word" r"\eb" r"\e[1;3D" r"\e[1;5D",
    BeginningOfHistory "beginning-of-history" r"\e<",
    BeginningOfLine "beginning-of-line" r"\C-a" r"\e[H"; "0" r"\e[H",
    CapitalizeWord "capitalize-word" r"\ec",
    CharacterSearch "character-search" r"\C-]",
    CharacterSearchBackward "character-search-backward" r"\e\C-]",
    ClearScreen "clear-screen" r"\C-l"; r"\C-l",
    Complete "complete" r"\C-i",
    CopyRegionAsKill "copy-region-as-kill",
    DeleteChar "delete-char" r"\C-d" r"\e[3~"; r"\e[3~",
    DeleteHorizontalSpace "delete-horizontal-space" r"\e\\",
    DigitArgument "digit-argument" r"\e-" r"\e0" r"\e1" r"\e2" r"\e3" r"\e4" r"\e5" r"\e6" r"\e7" r"\e8" r"\e9",
    DownLineOrSearch "down-line-or-search" r"\e[B",
    DowncaseWord "downcase-word" r"\el",
    EditAndExecuteCommand "edit-and-execute-command" r"\C-x\C-e"; "v",
    EmacsEditingMode "emacs-editing-mode"; r"\C-e",
    EndOfHistory "end-of-history" r"\e>",
    EndOfLine "end-of-line" r"\C-e" r"\e[F"; "$" r"\e[F",
    ExchangePointAndMark "exchange-point-and-mark" r"\C-x\C-x",
    ForwardChar "forward-char" r"\C-f" r"\e[C"; "l" " " r"\e[C",
    ForwardSearchHistory "forward-search-history" r"\C-s",
    ForwardWord "forward-word" r"\ef" r"\e[1;3C" r"\e[1;5C",
    HistoryExpandLine "history-expand-line" r"\e^",
    HistorySearchBackward "history-search-backward" r"\e[5~",
    HistorySearchForward "history-search-forward" r"\e[6~",
    HistorySubstringSearchBackward "history-substring-search-backward",
    HistorySubstringSearchForward "history-substring-search-forward",
    InsertComment "insert-comment" r"\e#"; "#",
    InsertCompletions "insert-completions" r"\e*",
    InsertNewline "insert-newline" r"\e\C-m",
    KillLine "kill-line" r"\C-k"; r"\C-k",
    KillRegion "kill-region",
    KillWholeLine "kill-whole-line",
    KillWord "kill-word" r"\ed" r"\e[3;5~",
    MagicSpace "magic-space",
    MenuComplete "menu-complete",
    MenuCompleteBackward "menu-complete-backward" r"\e[Z",
    NextHistory "next-history" r"\C-n"; "j" "+" r"\C-n" r"\e[B",
    OperateAndGetNext "operate-and-get-next" r"\C-o",
    PossibleCompletions "possible-completions" r"\e?" r"\e=",
    PreviousHistory "previous-history" r"\C-p"; "k" "-" r"\C-p" r"\e[A",
    QuotedInsert "quoted-insert" r"\C-q" r"\C-v",
    RedrawCurrentLine "redraw-current-line",
    ReverseSearchHistory "reverse-search-history" r"\C-r"; r"\C-r",
    RevertLine "revert-line" r"\er"; "U",
    SelfInsert "self-insert",
    SetMark "set-mark" r"\C-@" r"\e ",
    ShellExpandLine "shell-expand-line" r"\e\C-e",
    TabInsert "tab-insert",
    TransposeChars "transpose-chars" r"\C-t",
    TransposeWords "transpose-words" r"\et",
    Undo "undo" r"\C-x\C-u" r"\C-_",
    UnixFilenameRubout "unix-filename-rubout",
    UnixLineDiscard "unix-line-discard" r"\C-u"; r"\C-u",
    UnixWordRubout "unix-word-rubout" r"\C-w"; r"\C-w",
    UpLineOrSearch "up-line-or-search" r"\e[A",
    UpcaseWord "upcase-word" r"\eu",
    ViAppendEol "vi-append-eol"; "A",
    ViAppendMode "vi-append-mode"; "a",
    ViArgDigit "vi-arg-digit"; "1" "2" "3" "4" "5" "6" "7" "8" "9",
    ViChangeCase "vi-change-case"; "~",
    ViChangeChar "vi-change-char"; "r",
    ViChangeTo "vi-change-to"; "C" "c",
    ViCharSearch "vi-char-search"; "F" "T" "f" "t" ";" ",",
    ViColumn "vi-column"; "|",
    ViDelete "vi-delete"; "x",
    ViDeleteTo "vi-delete-to"; "D" "d",
    ViEditingMode "vi-editing-mode" r"\e\C-j",
    ViEndWord "vi-end-word"; "E" "e",
    ViEofMaybe "vi-eof-maybe"; r"\C-d",
    ViFirstPrint "vi-first-print"; "^",
    ViInsertBeg "vi-insert-beg"; "I",
    ViInsertionMode "vi-insertion-mode"; "i",
    ViMatch "vi-match"; "%",
    ViMovementMode "vi-movement-mode",
    ViNextWord "vi-next-word"; "W" "w",
    ViPrevWord "vi-prev-word"; "B" "b",
    ViPut "vi-put"; "P" "p",
    ViRedo "vi-redo"; ".",
    ViReplace "vi-replace"; "R",
    ViRubout "vi-rubout"; "X",
    ViSearch "vi-search"; "/" "?",
    ViSearchAgain "vi-search-again"; "N" "n",
    ViSubst "vi-subst"; "S" "s",
    ViUndo "vi-undo"; "u",
    ViYankArg "vi-yank-arg"; "_",
    ViYankTo "vi-yank-to"; "Y" "y",
    Yank "yank" r"\C-y",
    YankLastArg "yank-last-arg" r"\e." r"\e_",
    YankPop "yank-pop" r"\ey",
}

impl EditFunction {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        ALL.iter().copied()
    }

    pub(crate) fn named(name: &[u8]) -> Option<Self> {
        let name = if name == b"insert-last-argument" { b"yank-last-arg" } else { name };
        Self::all().find(|function| function.name().as_bytes().eq_ignore_ascii_case(name))
    }

    pub(crate) fn name(self) -> &'static str {
        self.column(0)
    }

    pub(super) fn usual_keys(self, in_vi: bool) -> impl Iterator<Item = &'static str> {
        self.column(if in_vi { 2 } else { 1 }).split_terminator('\0')
    }

    fn column(self, column: usize) -> &'static str {
        TABLE
            .lines()
            .nth(self as usize)
            .and_then(|row| row.split('\t').nth(column))
            .unwrap_or_default()
    }
}
