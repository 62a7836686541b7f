//! Code as text: an instruction a line, with what it refers to indented beneath it.

use super::Names;
use crate::code::arith::{Arith, Name, Node, Place};
use crate::code::assign::{Assignments, Rhs};
use crate::code::cond::Test;
use crate::code::param::{Base, Operator, Param};
use crate::code::process::{CommandSub, ProcessCommand};
use crate::code::redirect::{Action, Redirects, Slot};
use crate::code::word::{Field, Part, PartKind, Word, Words};
use crate::code::{self, Chunk, CommandKind, Home, Op, Simple, VarRef};
use crate::lower;

fn joined<T>(items: &[T], separator: &str, show: impl FnMut(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

impl Names {
    pub(super) fn chunk(&mut self, chunk: &Chunk) -> String {
        let mut lines = String::new();
        for (at, op) in chunk.ops.iter().enumerate() {
            let line = format!("{at:2} {}{}", self.op(*op, at), self.operand(chunk, *op));
            lines += &format!("\n{line}").replace('\n', "\n  ");
        }
        lines
    }

    /// The instruction's own fields, with names for numbers and without places in the source.
    fn op(&self, mut op: Op, at: usize) -> String {
        if let Some(jump) = op.jump_mut() {
            *jump += at as i32 + 1;
        }
        let mut text = format!("{op:?}");
        for (id, name) in self.0.iter().enumerate() {
            text = text.replace(&format!("VarId({id})"), &name.to_string());
        }
        let (name, fields) = text.split_once(" { ").unwrap_or((&text, ""));
        let fields = fields.replace(" }", "").replace("VarRef { id: ", "").replace(" { ", " ");
        let hidden =
            ["site", "span", "end", "part", "index", "member", "shape", "typed", "exit: 0"];
        let is_shown = |field: &&str| {
            !field.is_empty()
                && !field.ends_with(": false")
                && !hidden.iter().any(|it| field.starts_with(it))
                || field.starts_with("when")
                || field.starts_with("value")
        };
        let fields = fields.split(", ").filter(is_shown).map(|it| it.replace(": ", "="));
        fields.fold(name.to_owned(), |line, field| format!("{line} {field}"))
    }

    fn operand(&mut self, chunk: &Chunk, op: Op) -> String {
        let text = match op {
            Op::Constant { index, .. } | Op::Fail { index, .. } => {
                format!("'{}'", chunk.constants[index as usize])
            }
            Op::Run { index } | Op::FindProc { index, .. } => {
                let command = &chunk.commands[index as usize];
                format!("{:?}: {}", command.context, self.command(&command.kind))
            }
            Op::Member { member, .. }
            | Op::SetMember { member, .. }
            | Op::CallMethod { member, .. }
            | Op::AppendItem { member, .. } => format!(".{}", chunk.members[member as usize].key),
            Op::Word { part, .. }
            | Op::Words { part, .. }
            | Op::Dict { part, .. }
            | Op::JumpPattern { part, .. }
            | Op::ArithClause { part, .. }
            | Op::Closure { part, .. }
            | Op::Quote { part, .. }
            | Op::Filter { part }
            | Op::RunBody { part, .. } => self.table_entry(&chunk.parts[part as usize]),
            _ => return String::new(),
        };
        if text.starts_with('\n') { text } else { format!(" {text}") }
    }

    fn table_entry(&mut self, part: &code::Part) -> String {
        let code = match part {
            code::Part::Word(word) => return self.word(word),
            code::Part::Words(words) => return self.words(words),
            code::Part::Pattern(pattern) => return self.word(&pattern.word),
            code::Part::Arith(arith) => return self.arith(arith),
            code::Part::Keys(keys) => return joined(keys, " ", ToString::to_string),
            code::Part::Eggex(_) | code::Part::Shape(_) => return String::new(),
            code::Part::Definition(definition) => lower::callable(self, definition),
            code::Part::Body(body) => lower::body(self, body),
            code::Part::Code(code) => code,
            code::Part::Chunk(chunk) => return self.chunk(chunk),
        };
        self.chunk(&code.main)
    }

    fn command(&mut self, kind: &CommandKind) -> String {
        match kind {
            CommandKind::Simple(simple) => self.simple(simple),
            CommandKind::Assign(assignments, _) => self.assignments(assignments),
            CommandKind::Cond(cond) => self.test(&cond.test),
            CommandKind::Arith(arith) => self.arith(arith),
            CommandKind::Pipeline(command)
            | CommandKind::Subshell(command)
            | CommandKind::Background(command)
            | CommandKind::Timed(command) => self.processes(command),
            CommandKind::Redirected(all, body) => self.redirects(all) + &self.chunk(body),
            CommandKind::Group(body) => format!("group{}", self.chunk(body)),
            CommandKind::Try(body, _) => format!("try{}", self.chunk(body)),
            CommandKind::Define(function) => {
                let code = lower::function(self, function);
                format!("define {}{}", function.name, self.chunk(&code.main))
            }
        }
    }

    fn simple(&mut self, simple: &Simple) -> String {
        let mut all = Vec::from_iter(simple.assignments.as_ref().map(|it| self.assignments(it)));
        all.push(self.words(&simple.words));
        all.extend(simple.redirects.as_ref().map(|it| self.redirects(it)));
        all.extend(simple.test.map(|_| "(a fixed test)".to_owned()));
        all.extend(simple.declaration.as_ref().map(|_| "(a declaration)".to_owned()));
        all.join(" ") + &simple.typed.as_ref().map(|it| self.chunk(&it.chunk)).unwrap_or_default()
    }

    fn processes(&mut self, command: &ProcessCommand) -> String {
        let (name, bodies): (_, Vec<&Chunk>) = match command {
            ProcessCommand::Subshell(body) => ("subshell", vec![body]),
            ProcessCommand::Timed { body, .. } => ("time", vec![body]),
            ProcessCommand::Coprocess { body, .. } => ("coproc", vec![&body.program.body]),
            ProcessCommand::Pipeline(all) => {
                ("pipeline", all.iter().map(|it| &it.program.body).collect())
            }
            ProcessCommand::Background(all) => {
                ("job", all.iter().map(|it| &it.program.body).collect())
            }
        };
        name.to_owned() + &joined(&bodies, "", |body| self.chunk(body))
    }

    fn assignments(&mut self, all: &Assignments) -> String {
        joined(&all.0, " ", |it| {
            let value =
                if let Rhs::Word(word) = &it.value { self.word(word) } else { "(...)".into() };
            format!("{}{}={value}", self.var(it.var), if it.appends { "+" } else { "" })
        })
    }

    fn redirects(&mut self, all: &Redirects) -> String {
        joined(&all.0, " ", |redirect| {
            let fd = if let Slot::Number(fd) = redirect.slot { fd.to_string() } else { "_".into() };
            match &redirect.action {
                Action::Open { path, mode, .. } => format!("{fd}:{mode:?}({})", self.words(path)),
                Action::Copy { source, .. } => format!("{fd}:Copy({})", self.words(source)),
                Action::Text { text, .. } => format!("{fd}:Text({})", self.word(text)),
            }
        })
    }

    fn test(&mut self, test: &Test) -> String {
        match test {
            Test::Unary(letter, word) => format!("-{}({})", char::from(*letter), self.word(word)),
            Test::Match(wanted, left, right) => {
                format!("Match({wanted} {} {})", self.word(left), self.word(&right.word))
            }
            Test::Regex(left, right) => format!("Regex({} {})", self.word(left), self.word(right)),
            Test::Binary(op, left, right) => {
                format!("{op:?}({} {})", self.word(left), self.word(right))
            }
            Test::Not(inner) => format!("Not({})", self.test(inner)),
            Test::All(all) => format!("All({})", joined(all, " ", |it| self.test(it))),
            Test::Any(all) => format!("Any({})", joined(all, " ", |it| self.test(it))),
        }
    }

    fn words(&mut self, words: &Words) -> String {
        joined(&words.0, " ", |field| match field {
            Field::Constant(text) => format!("'{text}'"),
            Field::Single(word) => format!("Single({})", self.word(word)),
            Field::Lone(part) => format!("Lone({})", self.part(part)),
            Field::General(word) => format!("General({})", self.word(word)),
            Field::Braces(it) => format!("Braces({})", it.tree.as_ref().map_or(0, |it| it.count)),
        })
    }

    fn word(&mut self, word: &Word) -> String {
        joined(&word.parts, "+", |part| self.part(part))
    }

    fn part(&mut self, part: &Part) -> String {
        match &part.kind {
            PartKind::Text(text) if part.unquoted_text().is_some() => text.to_string(),
            PartKind::Text(text) => format!("'{text}'"),
            PartKind::Var(var) => format!("${}", self.var(*var)),
            PartKind::Argument(index) => format!("${}", index + 1),
            PartKind::Param(param) => self.param(param),
            PartKind::Arith(arith) => self.arith(arith),
            PartKind::Tilde(name) => format!("Tilde({name})"),
            PartKind::Expr(chunk) => format!("$[{}\n]", self.chunk(chunk)),
            PartKind::Command(sub) => match &**sub {
                CommandSub::Commands(program) => format!("$({}\n)", self.chunk(&program.body)),
                CommandSub::File(path) => format!("File({})", self.words(path)),
                CommandSub::Text(text) => format!("`{text}`"),
            },
            _ => "...".into(),
        }
    }

    fn param(&mut self, param: &Param) -> String {
        let base = if let Base::Var(var) = param.base { self.var(var) } else { "...".into() };
        match &param.operator {
            Operator::Length => format!("Length({base})"),
            Operator::Test { op, word, .. } => format!("{op:?}({base} {})", self.word(word)),
            _ => format!("Param({base})"),
        }
    }

    fn arith(&mut self, arith: &Arith) -> String {
        let holes: Vec<_> = arith.holes.iter().map(|word| self.word(word)).collect();
        arith.expr.tree.as_ref().map_or("...".into(), |tree| self.node(tree, &holes))
    }

    fn node(&self, node: &Node, holes: &[String]) -> String {
        let all = |nodes: &[Node]| joined(nodes, " ", |it| self.node(it, holes));
        let place = |place: &Place| {
            let name = if let Name::Fixed(var) = place.name { self.var(var) } else { "...".into() };
            let index = place.subscript.as_ref().and_then(|it| it.tree.as_ref());
            name + &index.map(|it| format!("[{}]", self.node(it, holes))).unwrap_or_default()
        };
        match node {
            Node::Number(number) => number.to_string(),
            Node::Var(var) => self.var(*var),
            Node::Hole(hole) => holes[*hole].clone(),
            Node::Element(element) => place(element),
            Node::Negate(inner) => format!("-{}", self.node(inner, holes)),
            Node::Binary(op, both) => format!("{op:?}({})", all(&**both)),
            Node::Choice(three) => format!("Choice({})", all(&**three)),
            Node::Assign(it) => {
                format!("Assign({} {:?} {})", place(&it.place), it.op, self.node(&it.value, holes))
            }
            Node::Invalid(fault) => format!("Invalid({})", fault.0),
            _ => "...".into(),
        }
    }

    /// A variable in a slot has its register after it, and a `^` for each frame on the way there.
    fn var(&self, var: VarRef) -> String {
        let name = &self.0[var.id.0 as usize];
        match var.home {
            Home::Slot { depth, reg } => format!("{name}@{}{reg}", "^".repeat(depth.into())),
            Home::Global | Home::Unknown => name.to_string(),
        }
    }
}
