//! The walk that gathers a file's [`Facts`], through the code in its strings too.

use std::rc::Rc;

use bstr::ByteSlice;
use ysh_syntax::ast::{self, CondOp, Parameter, VarOp, VarPrefix, WordPart};
use ysh_syntax::lint::Analysis;
use ysh_syntax::{
    Fragment, ParseOptions, Source, SyntaxElement, SyntaxKind as K, SyntaxNode, SyntaxToken,
    TextRange, TextSize,
};

use super::Names;
use super::facts::{
    ANY_ARGUMENT, Facts, Feature, Frame, Origin, Reading, Role, Setting, Sink, Site, Space, Timing,
};
use super::spelling::{Spelling, has_hole, is_in_name};

/// How deep code may lie in the strings of other code.
const MAX_DEPTH: usize = 8;

pub(super) struct Scanner<'a> {
    pub facts: Facts,
    pub names: Names<'a>,
    pub analysis: &'a Analysis,
    pub options: ParseOptions,
    pub setting: Setting,
    /// The text of the tree that is being walked.
    pub source: Source,
    /// The word that the text came from, unless it is the file's own.
    embedded: Option<Rc<Spelling>>,
    depth: usize,
}

pub(super) fn scan(analysis: &Analysis, options: ParseOptions, names: Names<'_>) -> Facts {
    let setting = Setting {
        frame: None,
        timing: Timing::Now,
        condition: None,
        is_quoted: false,
        in_loop: false,
        is_text: false,
    };
    let mut scanner = Scanner {
        facts: Facts::default(),
        names,
        analysis,
        options,
        setting,
        source: analysis.parse().source().clone(),
        embedded: None,
        depth: 0,
    };
    scanner.children(&analysis.parse().syntax());
    scanner.facts
}

impl Scanner<'_> {
    /// Where the file has a range of the tree that is being walked.
    pub fn place(&self, range: TextRange) -> TextRange {
        self.embedded.as_ref().map_or(range, |text| text.place(range.into()))
    }

    /// The same for the range of a node, which in embedded code is only as exact as its word.
    pub fn extent(&self, node: &SyntaxNode) -> TextRange {
        self.embedded.as_ref().map_or(node.text_range(), |text| text.range)
    }

    /// Records that the file names something at `range`, by a name that may have holes.
    pub fn site(&mut self, name: &str, range: TextRange, space: Space, role: Role) {
        let setting = self.setting.clone();
        if has_hole(name.as_bytes()) {
            let mut text = Spelling::new(self.embedded.as_ref().map_or(range, |text| text.range));
            text.push_made_up(name);
            self.sink(Reading::Name(space), text);
        } else if name == self.names.old || name == self.names.new {
            let is_old = name == self.names.old;
            if is_old && self.analysis.parse().source().slice(range) != name.as_bytes() {
                self.facts.obstacles.push((space, range, "spells it in several parts"));
            }
            self.facts.sites.push(Site { is_old, range, space, role, setting });
        } else if name == "FUNCNAME" {
            self.feature(Feature::FunctionNames, range);
        }
    }

    /// A variable at a range of the tree that is being walked.
    pub fn variable(&mut self, name: &str, range: TextRange, role: Role) {
        self.site(name, self.place(range), Space::Variable, role);
    }

    /// `$name`, which is a variable even in the key of an associative array.
    fn expansion(&mut self, name: &str, range: TextRange, role: Role) {
        self.within(|it| it.enter_subscript(None), |it| it.variable(name, range, role));
    }

    pub fn sink(&mut self, reading: Reading, text: Spelling) {
        if self.setting.timing != Timing::Child {
            self.facts.sinks.push(Sink { reading, text, setting: self.setting.clone() });
        }
    }

    pub fn sink_origin(&mut self, reading: Reading, origin: Origin, range: TextRange) {
        let text = self.hole(origin, range);
        self.sink(reading, text);
    }

    pub fn feature(&mut self, feature: Feature, range: TextRange) {
        self.facts.features.push((feature, range));
    }

    /// Runs `walk` in a changed setting.
    pub fn within(&mut self, change: impl FnOnce(&mut Setting), walk: impl FnOnce(&mut Self)) {
        let outer = self.setting.clone();
        change(&mut self.setting);
        walk(self);
        self.setting = outer;
    }

    /// Walks text that the shell will parse, as commands unless a fragment is given.
    pub fn embed(&mut self, text: &Spelling, fragment: Option<Fragment>) {
        let parse = match fragment {
            Some(fragment) => ysh_syntax::parse_fragment(fragment, &text.bytes, self.options),
            None => ysh_syntax::parse(&text.bytes, self.options),
        };
        if !parse.diagnostics().is_empty() || self.depth >= MAX_DEPTH {
            if fragment == Some(Fragment::Arith) {
                return self.unparsed_arithmetic(text);
            }
            self.sink(Reading::Name(Space::Variable), text.clone());
            return self.sink(Reading::Name(Space::Command), text.clone());
        }
        let source = std::mem::replace(&mut self.source, parse.source().clone());
        let embedded = self.embedded.replace(Rc::new(text.clone()));
        self.depth += 1;
        self.within(|it| it.is_text = true, |it| it.children(&parse.syntax()));
        self.depth -= 1;
        (self.source, self.embedded) = (source, embedded);
    }

    /// Text such as `a $op 1`, in which every word but a key is a variable.
    fn unparsed_arithmetic(&mut self, text: &Spelling) {
        if text.bytes.find_byteset("[#").is_none() {
            for word in text.pieces(Space::Variable).map(|piece| text.slice(piece)) {
                if !has_hole(&word.bytes) {
                    self.reference(&word, Role::Read);
                }
            }
        }
        self.sink(Reading::Operand, text.clone());
    }

    /// Walks a word that is evaluated as arithmetic.
    pub fn arithmetic(&mut self, text: &Spelling) {
        self.embed(text, Some(Fragment::Arith));
    }

    pub fn children(&mut self, node: &SyntaxNode) {
        node.children_with_tokens().for_each(|child| self.element(&child));
    }

    pub fn element(&mut self, element: &SyntaxElement) {
        match element {
            SyntaxElement::Token(token) => self.token(token),
            SyntaxElement::Node(node) => {
                let outer = self.setting.clone();
                if self.node(node).is_continue() {
                    self.children(node);
                }
                self.setting = outer;
            }
        }
    }

    fn token(&mut self, token: &SyntaxToken) {
        let (text, range) = (token.text(), token.text_range());
        let after_sigil = |len| TextRange::at(range.start() + TextSize::of('$'), len);
        match token.kind() {
            K::NameRef if is_arithmetic(token) => self.operand(token),
            K::NameRef => self.variable(text, range, Role::Read),
            K::SimpleVar | K::Splice => {
                let name = text.get(1..).unwrap_or_default();
                self.expansion(name, after_sigil(TextSize::of(name)), read_role(token.parent()));
            }
            K::Descriptor if text.starts_with('{') => {
                let name = text[1..].split(['[', '}']).next().unwrap_or_default();
                let role = token.parent().map_or(Role::Read, |parent| self.write_role(&parent));
                self.variable(name, after_sigil(TextSize::of(name)), role);
            }
            K::Name => self.name(token),
            K::Literal | K::SingleQuoted => self.mention(token),
            _ => {}
        }
    }

    /// A variable in arithmetic, whose value is arithmetic in turn.
    fn operand(&mut self, token: &SyntaxToken) {
        let (name, range) = (token.text(), token.text_range());
        let assignment = token.parent().filter(|parent| {
            parent.kind() == K::ArithAssign && parent.text_range().start() == range.start()
        });
        if has_hole(name.as_bytes()) && assignment.is_none() {
            let mut text = Spelling::new(self.place(range));
            text.push_made_up(name);
            return self.sink(Reading::Operand, text);
        }
        let role = assignment.map_or(Role::Read, |node| self.write_role(&node));
        self.variable(name, range, role);
        self.sink_origin(Reading::Operand, Origin::Variable(name.to_owned()), range);
    }

    fn mention(&mut self, token: &SyntaxToken) {
        let (text, name) = (token.text(), self.names.old);
        for (at, _) in text.match_indices(name) {
            let edges = [text[..at].bytes().last(), text[at + name.len()..].bytes().next()];
            let is_whole = !edges.iter().flatten().any(|&it| is_in_name(it, Space::Variable));
            if is_whole && !super::commands::is_only_printed(token) {
                let start = token.text_range().start() + TextSize::of(&text[..at]);
                self.facts.mentions.push(self.place(TextRange::at(start, TextSize::of(name))));
            }
        }
    }

    /// The role of a name that `node` assigns.
    pub fn write_role(&self, node: &SyntaxNode) -> Role {
        let mut around = node.ancestors().skip(1).take_while(|it| !is_definition(it.kind()));
        let is_conditional = self.embedded.is_some()
            || around.any(|it| matches!(it.kind(), K::If | K::Case | K::AndOr | K::While | K::For));
        Role::Write { extent: self.extent(node), is_conditional }
    }

    /// The role of a name that `command` declares, which is local in a function.
    pub fn local_role(&self, command: &SyntaxNode) -> Role {
        if self.setting.frame.is_none() {
            return self.write_role(command);
        }
        // `local x=$(f) || return` always declares.
        let starts_chain = |chain: &SyntaxNode| {
            chain.kind() == K::AndOr && chain.first_child().as_ref() == Some(command)
        };
        let holder = command.ancestors().skip(1).find(|it| !starts_chain(it));
        let list = holder.filter(|it| it.kind() == K::CommandList);
        Role::Local {
            command: self.extent(command),
            list: self.extent(list.as_ref().unwrap_or(command)),
        }
    }

    /// Breaks if it has walked the children itself.
    fn node(&mut self, node: &SyntaxNode) -> std::ops::ControlFlow<()> {
        self.setting.in_loop |= is_loop(node.kind());
        match node.kind() {
            K::SimpleCommand => {
                self.setting.enter_subscript(None);
                ast::SimpleCommand::cast(node.clone()).inspect(|it| self.command(it));
            }
            K::Function => _ = ast::Function::cast(node.clone()).and_then(|it| self.function(&it)),
            K::Proc | K::Func => {
                self.callable(node);
                return std::ops::ControlFlow::Break(());
            }
            K::For | K::Select => self.loop_values(node),
            K::Coproc => {
                let name = ast::Coproc::cast(node.clone()).and_then(|it| it.name());
                if let Some(name) = name.filter(|it| it.syntax().text() == self.names.old) {
                    let reason = "names a coprocess with it";
                    self.facts.obstacles.push((Space::Variable, self.place(name.range()), reason));
                }
            }
            K::BracedVar => _ = ast::BracedVar::cast(node.clone()).inspect(|it| self.braced(it)),
            K::Subscript => self.setting.enter_subscript(array_of(node)),
            K::ArithSub | K::CommandSub | K::ExprSub => self.setting.enter_subscript(None),
            K::ArithText => _ = ast::ArithText::cast(node.clone()).inspect(|it| self.arith(it)),
            K::CondUnary => {
                let test = ast::CondUnary::cast(node.clone());
                let test = test.filter(|test| matches!(test.op(), Some(b'v' | b'R')));
                if let Some(word) = test.and_then(|test| test.operand()) {
                    let text = self.spell_word(&word);
                    self.reference(&text, Role::Test);
                }
            }
            K::CondBinary => _ = ast::CondBinary::cast(node.clone()).inspect(|it| self.compare(it)),
            K::Backtick => _ = ast::Backtick::cast(node.clone()).inspect(|it| self.backtick(it)),
            _ => self.ysh_node(node),
        }
        std::ops::ControlFlow::Continue(())
    }

    fn function(&mut self, function: &ast::Function) -> Option<()> {
        let name = self.spell_word(&function.name()?);
        self.site(name.str(), name.whole(), Space::Command, self.write_role(function.syntax()));
        self.enter(name.str(), function.syntax());
        Some(())
    }

    pub fn enter(&mut self, name: &str, definition: &SyntaxNode) {
        let (range, is_shell) = (self.extent(definition), definition.kind() == K::Function);
        let first_shift = first_shift(definition).map(|it| self.extent(&it).start());
        self.setting.frame =
            Some(Rc::new(Frame { name: name.to_owned(), range, is_shell, first_shift }));
        (self.setting.is_quoted, self.setting.in_loop) = (false, false);
        let printed = self.printed(definition);
        let output = printed.into_iter().map(|text| (Origin::Output(name.to_owned()), text));
        self.facts.flows.extend(output);
    }

    fn loop_values(&mut self, node: &SyntaxNode) {
        let mut values: Vec<_> = node
            .children()
            .filter(|child| matches!(child.kind(), K::Word | K::ParenExpr))
            .map(|child| self.spell_expr(&child.into()))
            .collect();
        if values.is_empty() {
            values.push(self.hole(self.argument(ANY_ARGUMENT), node.text_range()));
        }
        for name in node.children_with_tokens().filter_map(ast::Name::cast) {
            values.iter().for_each(|value| self.assign(name.text(), value.clone()));
        }
    }

    fn braced(&mut self, variable: &ast::BracedVar) {
        let (op, range) = (variable.op(), variable.range());
        if let (Some(VarOp::Names(_)), Some(prefix)) = (&op, variable.name()) {
            let mut text = Spelling::new(self.place(range));
            text.push_made_up(prefix.text());
            text.append(&self.hole(Origin::Outside, range));
            return self.sink(Reading::Name(Space::Variable), text);
        }
        if let (Some(Parameter::Named(name)), Some(token)) = (variable.parameter(), variable.name())
        {
            let is_test = matches!(op, Some(VarOp::Test { .. }));
            let role = if is_test { Role::Test } else { read_role(variable.syntax().parent()) };
            self.expansion(&name, token.range(), role);
            if let Some(VarOp::Test { op: ast::TestOp::Assign, word, .. }) = &op {
                let value = self.spell_word(word);
                self.assign(&name, value);
            }
        }
        let lists_keys = variable.subscript().is_some_and(|subscript| subscript.all().is_some());
        let reading = match op {
            _ if variable.prefix() == Some(VarPrefix::Indirect) && !lists_keys => {
                Reading::Name(Space::Variable)
            }
            Some(VarOp::Transform(b'P')) => Reading::Word,
            Some(VarOp::Format(name)) => {
                return self.variable(name.text(), name.range(), Role::Read);
            }
            _ => return,
        };
        if let Some(origin) = self.parameter(variable.parameter(), range) {
            self.sink_origin(reading, origin, range);
        }
    }

    /// Arithmetic is expanded before it is parsed, so its quotes and expansions hold code.
    fn arith(&mut self, arith: &ast::ArithText) {
        let words: Vec<(Vec<WordPart>, _)> = match arith.expr() {
            None => vec![(arith.word_parts(), arith.range())],
            Some(_) => {
                let words = arith.syntax().descendants().filter_map(ast::ArithWord::cast);
                let is_own = |word: &ast::ArithWord| {
                    let mut around = word.syntax().ancestors();
                    around.find(|it| it.kind() == K::ArithText).as_ref() == Some(arith.syntax())
                };
                words.filter(is_own).map(|word| (word.parts().collect(), word.range())).collect()
            }
        };
        for (parts, range) in words {
            let text = self.spell(parts, range);
            if text.bytes == self.source.slice(range) {
                self.sink(Reading::Operand, text);
            } else {
                self.arithmetic(&text);
            }
        }
    }

    fn compare(&mut self, test: &ast::CondBinary) {
        use CondOp::{Eq, Ge, Gt, Le, Lt, Ne};
        if matches!(test.op(), Some(Eq | Ne | Lt | Le | Gt | Ge)) {
            for word in [test.left(), test.right()].iter().flatten() {
                let text = self.spell_word(word);
                self.arithmetic(&text);
            }
        }
    }

    fn backtick(&mut self, backtick: &ast::Backtick) {
        if backtick.body().is_none() {
            let mut text = Spelling::new(self.place(backtick.range()));
            let inside = backtick.range().start() + TextSize::of('`');
            let range = TextRange::new(inside, backtick.range().end().max(inside));
            self.align(&backtick.code(&self.source), range, &mut text);
            self.embed(&text, None);
        }
    }
}

fn is_definition(kind: K) -> bool {
    matches!(kind, K::Function | K::Proc | K::Func)
}

/// The first `shift` in a function, or the outermost loop around it.
fn first_shift(definition: &SyntaxNode) -> Option<SyntaxNode> {
    let mut commands = definition.descendants().filter_map(ast::SimpleCommand::cast);
    let shift =
        commands.find(|it| it.name().is_some_and(|name| name.syntax().text() == "shift"))?;
    let around = shift.syntax().ancestors().take_while(|it| it != definition);
    Some(around.filter(|it| is_loop(it.kind())).last().unwrap_or_else(|| shift.syntax().clone()))
}

fn is_loop(kind: K) -> bool {
    matches!(kind, K::For | K::ForArith | K::Select | K::While)
}

fn is_arithmetic(token: &SyntaxToken) -> bool {
    token.parent().is_some_and(|it| it.kind() == K::ArithText || ast::Arith::cast(it).is_some())
}

/// Whether an expansion under `parent` is the operand of `-z` or `-n`.
fn read_role(parent: Option<SyntaxNode>) -> Role {
    let word = parent.and_then(|parent| parent.ancestors().take(2).find(|it| it.kind() == K::Word));
    let before = word.and_then(|word| word.first_token()?.prev_token()?.prev_token());
    if before.is_some_and(|it| matches!(it.text(), "-z" | "-n")) { Role::Test } else { Role::Read }
}

/// The name of the array that a subscript belongs to.
fn array_of(subscript: &SyntaxNode) -> Option<String> {
    let owner = subscript
        .ancestors()
        .skip(1)
        .find(|it| !matches!(it.kind(), K::KeyedItem | K::ArrayLiteral))?;
    let mut tokens = owner.children_with_tokens().filter_map(SyntaxElement::into_token);
    tokens.find(|it| matches!(it.kind(), K::Name | K::NameRef)).map(|it| it.text().to_owned())
}
