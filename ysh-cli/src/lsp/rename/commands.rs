//! What simple commands do with the names and the code in their words.

use bstr::ByteSlice;
use ysh_syntax::ast::{self, Argument, ArrayItem, WordPart};
use ysh_syntax::{Fragment, ParseOptions, SyntaxKind as K, SyntaxToken};

use super::facts::{
    ANY_ARGUMENT, Attribute, Condition, Feature, Origin, Reading, Role, Space, Timing,
};
use super::flags::Flags;
use super::scan::Scanner;
use super::spelling::{Pattern, Spelling, has_hole};
use super::values::PRINTERS;

/// A command's words after its name.
struct Words<'a> {
    command: &'a ast::SimpleCommand,
    nodes: &'a [Argument],
    texts: &'a [Spelling],
}

impl Scanner<'_> {
    pub(super) fn command(&mut self, command: &ast::SimpleCommand) {
        let nodes: Vec<_> = command.arguments().collect();
        for assignment in command.assignments() {
            if nodes.is_empty() {
                self.assignment(&assignment, self.write_role(assignment.syntax()));
                let first = assignment.array().and_then(|array| array.items().next());
                if let (Some(name), Some(ArrayItem::Word(_))) = (assignment.name(), first) {
                    self.facts.attributes.insert((name.text().to_owned(), Attribute::Indexed));
                }
            } else if !self.options.contains(ParseOptions::YSH) {
                // In YSH this sets a key of ENV instead.
                self.assignment(&assignment, Role::Export);
            }
        }
        let texts: Vec<_> =
            nodes.iter().map(|it| self.spell(it.word_parts(), it.range())).collect();
        let Some(first) = texts.first() else { return };
        self.callee(first);
        self.pass_arguments(command, &nodes[1..], first.str(), &texts[1..]);

        let is_prefix = |pair: &&[Spelling]| {
            matches!(pair[0].str(), "builtin" | "command") && !pair[1].bytes.starts_with(b"-")
        };
        let start = texts.windows(2).take_while(is_prefix).count() + 1;
        let words = Words { command, nodes: &nodes[start..], texts: &texts[start..] };
        self.builtin(texts[start - 1].str(), &words);
        self.child_shell(&texts);
        self.listing(command, &texts[start - 1..]);
        self.wrapped_builtin(command, &texts[1..]);
    }

    fn callee(&mut self, name: &Spelling) {
        let is_computed = has_hole(&name.bytes) && !name.bytes.contains(&b'/');
        let is_unseen = is_computed || matches!(name.str(), "source" | ".");
        self.facts.calls.push((self.setting.clone(), (!is_unseen).then(|| name.str().to_owned())));
        if !is_computed {
            return self.site(name.str(), name.whole(), Space::Command, Role::Read);
        }
        let is_exact = !self.setting.is_text && !self.is_shifted(name.range);
        // Of `"$@"`, only the first word is the command.
        for &hole in &Pattern::new(&name.bytes).holes {
            if let Some(Origin::Argument(_, positions)) = self.facts.holes.get_mut(hole)
                && is_exact
            {
                *positions = *positions.start()..=*positions.start();
            }
        }
        self.sink(Reading::Name(Space::Command), name.clone());
        if self.setting.is_text {
            self.sink(Reading::Name(Space::Variable), name.clone());
        }
    }

    fn pass_arguments(
        &mut self,
        command: &ast::SimpleCommand,
        nodes: &[Argument],
        callee: &str,
        texts: &[Spelling],
    ) {
        let (mut next, mut is_exact) = (1, true);
        for (node, text) in nodes.iter().zip(texts) {
            let is_one_word = !self.source.slice(node.range()).contains(&b'@')
                && node.word_parts().iter().all(|part| {
                    matches!(part, WordPart::DoubleQuoted(_))
                        || part.constant(&self.source).is_some()
                });
            is_exact &= is_one_word;
            let positions = next..=if is_exact { next } else { usize::MAX };
            self.facts.flows.push((Origin::Argument(callee.to_owned(), positions), text.clone()));
            next += usize::from(is_one_word);
        }
        if let Some(args) = command.typed_args() {
            let values = self.spell_expr(&args.syntax().clone().into());
            self.facts.flows.push((Origin::Argument(callee.to_owned(), ANY_ARGUMENT), values));
        }
        // The proc in `module proc`.
        if let (Some(node), Some(text)) = (nodes.first(), texts.first())
            && command.name().is_some_and(|name| self.is_module(&name))
            && let Some(role) = self.member(node.range())
        {
            self.site(text.str(), text.whole(), Space::Variable, role);
        }
    }

    fn is_module(&self, word: &ast::Word) -> bool {
        let symbol = self.analysis.symbol_at(word.range().start());
        symbol.is_some_and(|it| it.kind() == ysh_syntax::lint::SymbolKind::Module)
    }

    fn builtin(&mut self, name: &str, words: &Words<'_>) {
        let with_value = match name {
            "read" => "adinNptu",
            "mapfile" | "readarray" => "dnOsuCc",
            "printf" => "v",
            "wait" => "p",
            "complete" | "compgen" => "oAGWFCXPSV",
            "bind" => "mfqurx",
            _ => "",
        };
        let flags = Flags::read(words.texts, with_value);
        let operands = &words.texts[flags.len..];
        let node = words.command.syntax();
        match name {
            "declare" | "typeset" | "local" | "export" | "readonly" => {
                self.declare(name, &flags, words)
            }
            "read" => {
                operands.iter().chain(flags.values(b'a')).for_each(|it| self.input(it, words))
            }
            "mapfile" | "readarray" => {
                operands.iter().take(1).for_each(|it| self.input(it, words));
                flags.values(b'C').for_each(|code| self.code(code, Timing::Now));
            }
            "printf" => {
                for target in flags.values(b'v') {
                    self.reference(target, self.write_role(node));
                    if let Some(value) = self.formatted(operands) {
                        self.assign(target.str(), value);
                    }
                }
            }
            "getopts" => {
                _ = words.texts.get(1).inspect(|it| self.reference(it, self.write_role(node)))
            }
            "wait" => flags.values(b'p').for_each(|it| self.reference(it, self.write_role(node))),
            "unset" if flags.has(b'f') => {
                operands.iter().for_each(|it| self.named(it, Role::Unset))
            }
            "unset" => operands.iter().for_each(|it| self.unset(it, &flags)),
            "shvar" => operands.iter().for_each(|it| self.reference(it, self.write_role(node))),
            "test" | "[" => {
                let tests = words.texts.windows(2).filter(|it| matches!(it[0].str(), "-v" | "-R"));
                tests.for_each(|pair| self.reference(&pair[1], Role::Test));
            }
            "let" => words.texts.iter().for_each(|text| self.arithmetic(text)),
            "eval" => self.eval(operands),
            "trap"
                if operands.len() > 1
                    && flags.letters.is_empty()
                    && words.command.block().is_none() =>
            {
                self.code(&operands[0], Timing::Later);
            }
            "alias" => operands.iter().for_each(|it| self.alias(it)),
            "bind" => {
                for binding in flags.values(b'x') {
                    let start = binding.bytes.find(":").map_or(0, |colon| colon + 1);
                    self.code(&binding.after(start), Timing::Later);
                }
            }
            "complete" | "compgen" => self.completion(&flags),
            "type" => operands.iter().for_each(|it| self.named(it, Role::Read)),
            "command" if flags.has(b'v') || flags.has(b'V') => {
                operands.iter().for_each(|it| self.named(it, Role::Read));
            }
            "runproc" | "invoke" | "boolstatus" => {
                _ = operands.first().inspect(|it| self.callee(it))
            }
            "pp" => match words.texts.split_first() {
                Some((action, names)) if action.str() == "proc" => {
                    names.iter().for_each(|it| self.named(it, Role::Read));
                }
                Some((action, names)) if action.str().starts_with("cell") => {
                    names.iter().for_each(|it| self.reference(it, Role::Read));
                }
                _ => {}
            },
            "table" => self.columns(words.command),
            "hay" | "haynode" => self.feature(Feature::MakesKeys, self.place(node.text_range())),
            "set" if flags.has(b'a') || words.texts.iter().any(|it| it.str() == "allexport") => {
                self.feature(Feature::ExportsAll, self.place(node.text_range()));
            }
            "set" => {
                let origin = self.argument(ANY_ARGUMENT);
                self.facts.flows.extend(operands.iter().map(|it| (origin.clone(), it.clone())));
            }
            "use" => self.picks(words),
            _ => {}
        }
    }

    /// A word that names a variable: `x`, `x[i]` or `x=1`.
    pub(super) fn reference(&mut self, text: &Spelling, role: Role) {
        let end = text.bytes.find_byteset("[=+").unwrap_or(text.bytes.len());
        let mut name = text.slice(0..end);
        // `x{1,2}` is several names.
        if let (Some(open), Some(close)) = (name.bytes.find("{"), name.bytes.rfind("}")) {
            let after = name.after(close.max(open) + 1);
            name = name.slice(0..open);
            name.append(&self.hole(Origin::Outside, text.range));
            name.append(&after);
        }
        let range = if has_hole(&name.bytes) { name.range } else { name.whole() };
        self.within(|it| it.is_text = true, |it| it.site(name.str(), range, Space::Variable, role));
        if text.bytes.get(end) == Some(&b'[')
            && let Some(close) = text.bytes.rfind("]").filter(|&close| close > end)
        {
            let array = Some(name.str().to_owned());
            let subscript = text.slice(end + 1..close);
            self.within(|it| it.enter_subscript(array), |it| it.arithmetic(&subscript));
        }
    }

    /// A word that names a command without running it.
    fn named(&mut self, text: &Spelling, role: Role) {
        let range = if has_hole(&text.bytes) { text.range } else { text.whole() };
        if role == Role::Read && has_hole(&text.bytes) {
            return self.sink(Reading::Query, text.clone());
        }
        self.site(text.str(), range, Space::Command, role);
    }

    fn input(&mut self, target: &Spelling, words: &Words<'_>) {
        self.reference(target, self.write_role(words.command.syntax()));
        let input = self.hole(Origin::Outside, words.command.range());
        self.assign(target.str(), input);
        let redirects = words.command.redirects();
        let strings = redirects.filter(|it| it.op() == Some(ast::RedirectOp::HereString));
        for word in strings.filter_map(|it| it.target()) {
            let value = self.spell_word(&word);
            self.assign(target.str(), value);
        }
    }

    fn unset(&mut self, text: &Spelling, flags: &Flags) {
        self.reference(text, Role::Read);
        if flags.letters.is_empty() && text.str() == self.names.old {
            let reason = "may unset it or a variable; write `unset -f`";
            self.facts.obstacles.push((Space::Command, text.range, reason));
        }
    }

    fn declare(&mut self, builtin: &str, flags: &Flags, words: &Words<'_>) {
        let (nodes, texts) = (&words.nodes[flags.len..], &words.texts[flags.len..]);
        if flags.has(b'f') || flags.has(b'F') {
            // A definition that is printed is usually on its way to another shell.
            let is_shared = flags.has(b'f') && builtin != "readonly";
            let role = if is_shared { Role::Export } else { Role::Test };
            return texts.iter().for_each(|text| self.named(text, role.clone()));
        }
        let is_declaration = !matches!(builtin, "export" | "readonly");
        let role = match () {
            () if flags.has(b'p') => Role::Read,
            () if flags.has(b'g') => Role::Global,
            () if is_declaration => self.local_role(words.command.syntax()),
            () => self.write_role(words.command.syntax()),
        };
        let is_reference = is_declaration && flags.has(b'n');
        let attributes = [
            (flags.has(b'A'), Attribute::Associative),
            (flags.has(b'a'), Attribute::Indexed),
            (flags.has(b'i'), Attribute::Integer),
            (is_reference, Attribute::Reference),
        ];
        for (node, text) in nodes.iter().zip(texts) {
            let name = text.str().split(['[', '=', '+']).next().unwrap_or_default();
            let value = text.bytes.find("=").map(|at| text.after(at + 1));
            match (node, &value) {
                (Argument::Assignment(assignment), _) => self.assignment(assignment, role.clone()),
                (Argument::Word(_), value) => {
                    self.reference(text, role.clone());
                    for value in value.iter() {
                        self.value(name, value.clone());
                        if value.bytes.starts_with(b"(") && (flags.has(b'a') || flags.has(b'A')) {
                            self.embed(value, Some(Fragment::Array));
                        }
                    }
                }
            }
            if builtin == "export" || flags.has(b'x') {
                self.reference(&text.slice(0..name.len()), Role::Export);
            }
            let given = attributes.iter().filter(|it| it.0);
            self.facts.attributes.extend(given.map(|it| (name.to_owned(), it.1)));
            let origin = Origin::Variable(name.to_owned());
            match value {
                Some(target) if is_reference => self.reference(&target, Role::Read),
                None if is_reference => {
                    self.sink_origin(Reading::Name(Space::Variable), origin.clone(), node.range());
                }
                _ => {}
            }
            if is_reference || flags.has(b'i') {
                self.sink_origin(Reading::Operand, origin, node.range());
            }
        }
    }

    fn assignment(&mut self, assignment: &ast::Assignment, role: Role) {
        let Some(name) = assignment.name() else { return };
        let is_update = assignment.is_append() && matches!(role, Role::Write { .. });
        if is_update {
            self.variable(name.text(), name.range(), Role::Read);
        }
        self.variable(name.text(), name.range(), role);
        let items = assignment.array().into_iter().flat_map(|array| array.items());
        let words = items.filter_map(|item| match item {
            ArrayItem::Word(word) => Some(word),
            ArrayItem::Keyed(item) => item.value(),
        });
        for word in assignment.value().into_iter().chain(words) {
            let value = self.spell_word(&word);
            self.value(name.text(), value);
        }
    }

    /// Text that is assigned, which for some variables is code.
    fn value(&mut self, name: &str, value: Spelling) {
        match name {
            "PROMPT_COMMAND" => self.code(&value, Timing::Later),
            "PS0" | "PS1" | "PS2" | "PS4" => self.within(
                |it| it.timing = Timing::Later,
                |it| it.embed(&value, Some(Fragment::HereDoc)),
            ),
            _ if [self.names.old, self.names.new].iter().any(|it| value.bytes.contains_str(it)) => {
                let condition = Some(Condition::Integer(name.to_owned()));
                self.within(|it| it.condition = condition, |it| it.arithmetic(&value));
            }
            _ => {}
        }
        self.assign(name, value);
    }

    fn eval(&mut self, words: &[Spelling]) {
        let (Some(first), Some(last)) = (words.first(), words.last()) else { return };
        let mut code = Spelling::new(first.range.cover(last.range));
        for word in words {
            code.append(word);
            code.push_made_up(" ");
        }
        self.code(&code, Timing::Now);
    }

    fn code(&mut self, code: &Spelling, timing: Timing) {
        let timing = if self.setting.timing == Timing::Now { timing } else { self.setting.timing };
        self.within(
            |it| it.timing = timing,
            |it| {
                it.embed(code, None);
                for &number in &Pattern::new(&code.bytes).holes {
                    let mut hole = Spelling::new(code.range);
                    hole.push_hole(number);
                    it.sink(Reading::Word, hole);
                }
            },
        );
    }

    fn alias(&mut self, definition: &Spelling) {
        let Some(equals) = definition.bytes.find("=") else { return };
        let name = &definition.bytes[..equals];
        if name == self.names.old.as_bytes() || name == self.names.new.as_bytes() {
            self.facts.obstacles.push((
                Space::Command,
                definition.range,
                "defines an alias in its way",
            ));
        }
        self.code(&definition.after(equals + 1), Timing::Later);
    }

    fn completion(&mut self, flags: &Flags) {
        flags.values(b'F').for_each(|name| self.named(name, Role::Test));
        flags.values(b'C').for_each(|code| self.code(code, Timing::Later));
        for words in flags.values(b'W') {
            self.within(
                |it| it.timing = Timing::Later,
                |it| it.embed(words, Some(Fragment::HereDoc)),
            );
        }
    }

    fn picks(&mut self, words: &Words<'_>) {
        let all = words.nodes.iter().zip(words.texts);
        for (node, text) in all.skip_while(|(_, text)| text.str() != "--pick").skip(1) {
            match self.member(node.range()) {
                Some(Role::Member(file)) => {
                    self.site(text.str(), text.whole(), Space::Variable, Role::Pick(file));
                }
                _ if text.str() == self.names.old => {
                    let reason = "picks it from a module that cannot be followed";
                    let both = [Space::Variable, Space::Command].map(|it| (it, text.range, reason));
                    self.facts.obstacles.extend(both);
                }
                _ => self.site(text.str(), text.whole(), Space::Variable, Role::Read),
            }
        }
    }
}

/// Whether text is in a word of `echo` or its kin that goes to neither a pipe nor a file.
pub(super) fn is_only_printed(token: &SyntaxToken) -> bool {
    let Some(command) = token.parent_ancestors().find_map(ast::SimpleCommand::cast) else {
        return false;
    };
    let is_captured = |kind| matches!(kind, K::Pipeline | K::CommandSub | K::Backtick);
    command.name().is_some_and(|name| PRINTERS.iter().any(|it| name.syntax().text() == *it))
        && command.redirects().all(|it| it.op() == Some(ast::RedirectOp::DupWrite))
        && !command.syntax().ancestors().any(|it| is_captured(it.kind()))
}
