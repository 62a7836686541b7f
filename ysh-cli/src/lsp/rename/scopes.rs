//! Which sites mean the same variable or command.
//!
//! A shell function's local is seen by the functions that it calls. Where one of those uses the
//! name, the local and the global are renamed together.

use std::collections::{HashMap, HashSet};

use ysh_syntax::lint::{Symbol, SymbolKind};
use ysh_syntax::{SyntaxKind as K, TextRange};

use super::facts::{Feature, Frame, Role, Setting, Site, Space, Timing};
use super::program::{FileSet, Program};
use crate::lsp::workspace::Script;

/// A site and its file.
pub(super) type Use<'a> = (usize, &'a Site);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Owner {
    Global,
    /// The shell function at this place.
    Function(usize, TextRange),
    /// The YSH declaration at this place.
    Declaration(usize, TextRange),
}

/// What is being renamed.
pub(super) struct Target<'a> {
    pub uses: Vec<Use<'a>>,
    pub owner: Owner,
    pub spaces: Vec<Space>,
    /// The files that may run in one shell with those that use it.
    pub company: FileSet,
    pub calls: Calls<'a>,
}

impl<'a> Target<'a> {
    /// Everything that means what `start`, a site of the first file, means.
    pub fn find(program: &'a Program<'_>, start: &'a Site) -> Self {
        let mut files = FileSet::from([0]);
        let mut first = Some((0, start));
        if let Role::Member(path) = &start.role {
            (files, first) = (program.file_at(path).into_iter().collect(), None);
        }
        let is_proc = |&(file, site): &Use<'_>| {
            symbol(program, file, site).is_some_and(|it| it.kind() == SymbolKind::Proc)
        };
        let mut spaces = vec![start.space];
        loop {
            let company = program.company(&files);
            let calls = Calls::new(program, &company);
            let named: Vec<_> =
                sites(program, &company, &[Space::Variable, Space::Command], true).collect();
            let is_global = |it: &&Use<'_>| declaration(program, it.0, it.1).is_none();
            if is_proc(&(0, start))
                || (is_global(&&(0, start)) && named.iter().filter(is_global).any(is_proc))
            {
                spaces = vec![Space::Variable, Space::Command];
            }
            let named: Vec<_> =
                named.into_iter().filter(|it| spaces.contains(&it.1.space)).collect();
            let owners = owners(program, &calls, &named);
            let index =
                named.iter().position(|it| first.is_some_and(|first| std::ptr::eq(it.1, first.1)));
            let owner = index.map_or(Owner::Global, |index| owners[index]);
            let same = named.iter().zip(&owners).filter(|it| *it.1 == owner);
            let mut uses: Vec<_> = same.map(|it| *it.0).collect();

            let before = files.len();
            files.extend(uses.iter().map(|it| it.0));
            if owner == Owner::Global {
                uses.extend(through_modules(program, &mut files));
            }
            if files.len() == before {
                return Self { uses, owner, spaces, company, calls };
            }
        }
    }

    pub fn files(&self) -> FileSet {
        self.uses.iter().map(|it| it.0).collect()
    }

    /// Whether code in `setting` can see the target.
    pub fn is_visible(
        &self,
        program: &Program<'_>,
        file: usize,
        setting: &Setting,
        range: TextRange,
    ) -> bool {
        let (home, extent) = match self.owner {
            Owner::Global => return true,
            Owner::Function(home, extent) => (home, extent),
            Owner::Declaration(home, name) => (home, scope_of(&program.scripts[home], name)),
        };
        let mut frames = self.uses.iter().filter_map(|it| it.1.setting.frame.as_deref());
        (file == home && extent.contains_range(range))
            || frames.next().is_some_and(|frame| self.calls.may_run(frame, setting))
    }

    /// A site of the new name that would be confused with the target.
    pub fn collision(&self, program: &'a Program<'_>) -> Option<Use<'a>> {
        let others: Vec<_> = sites(program, &self.company, &self.spaces, false).collect();
        let own = self.uses.iter().filter(|it| !matches!(it.1.role, Role::Member(_)));
        let all: Vec<_> = others.iter().chain(own).copied().collect();
        let owners = owners(program, &self.calls, &all);
        let (of_others, of_own) = owners.split_at(others.len());
        let covers = |owner: Owner, (file, site): Use<'_>| match owner {
            Owner::Declaration(home, name) => {
                home == file && scope_of(&program.scripts[home], name).contains_range(site.range)
            }
            _ => false,
        };
        let collides = |&(&other, &owner): &(&Use<'a>, &Owner)| {
            of_own.contains(&owner)
                || covers(self.owner, other)
                || self.uses.iter().any(|&own| covers(owner, own))
        };
        others.iter().zip(of_others).find(collides).map(|it| *it.0)
    }
}

/// The sites of the old name or of the new one that are code in `files`.
fn sites<'a>(
    program: &'a Program<'_>,
    files: &FileSet,
    spaces: &[Space],
    is_old: bool,
) -> impl Iterator<Item = Use<'a>> {
    let all =
        files.iter().flat_map(|&file| program.facts(file).sites.iter().map(move |it| (file, it)));
    let named: Vec<_> = all
        .filter(|(_, site)| site.is_old == is_old && spaces.contains(&site.space))
        .filter(|(_, site)| {
            !matches!(site.role, Role::Member(_)) && program.is_code(files, &site.setting)
        })
        .collect();
    // Another shell has only the functions that are exported to it.
    let is_exported =
        named.iter().any(|(_, it)| it.space == Space::Command && it.role == Role::Export);
    let exports_all =
        |&file: &usize| program.facts(file).features.iter().any(|it| it.0 == Feature::ExportsAll);
    let is_exported = is_exported || files.iter().any(exports_all);
    named.into_iter().filter(move |(_, site)| {
        site.setting.timing != Timing::Child || (is_exported && site.space == Space::Command)
    })
}

/// Adds the files that `--pick` ties to `files`, and returns the uses of the form `module.name`.
fn through_modules<'a>(program: &'a Program<'_>, files: &mut FileSet) -> Vec<Use<'a>> {
    let mut members = Vec::new();
    for file in program.spelling_it().filter(|&it| !program.scripts[it].analysis.loads().is_empty())
    {
        for site in program.facts(file).sites.iter().filter(|site| site.is_old) {
            let (Role::Member(path) | Role::Pick(path)) = &site.role else { continue };
            let Some(home) = program.file_at(path) else { continue };
            match site.role {
                Role::Member(_) if files.contains(&home) => members.push((file, site)),
                Role::Pick(_) if files.contains(&home) || files.contains(&file) => {
                    files.extend([home, file]);
                }
                _ => {}
            }
        }
    }
    members
}

/// The owner of each of `uses`, if they all had one name.
fn owners(program: &Program<'_>, calls: &Calls<'_>, uses: &[Use<'_>]) -> Vec<Owner> {
    let mut merged = HashSet::new();
    let mut owners = Vec::new();
    for &(file, site) in uses {
        let shell_frame = site.setting.frame.as_ref().filter(|frame| frame.is_shell);
        let (owner, is_certain) = match shell_frame {
            Some(frame) if site.space == Space::Variable => in_function(file, frame, site, uses),
            _ => match declaration(program, file, site) {
                Some(name) => (Owner::Declaration(file, name), true),
                None => (Owner::Global, true),
            },
        };
        if owner != Owner::Global && (!is_certain || site.setting.timing == Timing::Later) {
            merged.insert(owner);
        }
        owners.push(owner);
    }
    let is_free =
        |it: &(&Use<'_>, &Owner)| *it.1 == Owner::Global && it.0.1.space == Space::Variable;
    let free: Vec<_> = uses.iter().zip(&owners).filter(is_free).map(|it| *it.0).collect();
    let mut seen = HashSet::new();
    for (&(file, site), &owner) in uses.iter().zip(&owners) {
        let Some(frame) = site.setting.frame.as_deref() else { continue };
        let sees = |&(other, free): &Use<'_>| {
            let is_sourced = other != file && free.setting.frame.is_none();
            free.role != Role::Global
                && (calls.may_run(frame, &free.setting) || is_sourced && calls.is_open(frame))
        };
        if owner != Owner::Global && seen.insert(owner) && free.iter().any(sees) {
            merged.insert(owner);
        }
    }
    owners.into_iter().map(|it| if merged.contains(&it) { Owner::Global } else { it }).collect()
}

/// The owner of a variable in a shell function, and whether it is the same on every run.
fn in_function(file: usize, frame: &Frame, site: &Site, uses: &[Use<'_>]) -> (Owner, bool) {
    let local = Owner::Function(file, frame.range);
    let is_here = |it: &&Use<'_>| {
        it.0 == file && it.1.setting.frame.as_ref().is_some_and(|it| it.range == frame.range)
    };
    let declarations: Vec<_> = uses
        .iter()
        .filter(is_here)
        .filter_map(|(_, other)| match other.role {
            Role::Local { command, list } => Some((other.range, command, list)),
            _ => None,
        })
        .collect();
    let holds = |&(name, command, list): &(TextRange, TextRange, TextRange)| {
        name == site.range
            || (command.end() <= site.range.start() && list.contains_range(site.range))
    };
    // In `local x=$x` the value is the outer variable's, unless a loop has come round.
    let is_before = |&(_, command, list): &(TextRange, TextRange, TextRange)| {
        site.range.start() < command.end()
            && list.contains_range(site.range)
            && !site.setting.in_loop
    };
    match () {
        () if site.role == Role::Global || declarations.is_empty() => (Owner::Global, true),
        () if declarations.iter().any(holds) => (local, true),
        () if declarations.iter().all(is_before) => (Owner::Global, true),
        () => (local, false),
    }
}

/// What the analysis says that a site names.
pub(super) fn symbol<'a>(program: &'a Program<'_>, file: usize, site: &Site) -> Option<&'a Symbol> {
    let analysis = &program.scripts[file].analysis;
    let name = if site.is_old { program.names.old } else { program.names.new };
    let is_named = |symbol: &&Symbol| {
        let is_command = matches!(symbol.kind(), SymbolKind::Function | SymbolKind::Proc);
        let fits = match site.space {
            Space::Variable => symbol.kind() != SymbolKind::Function,
            Space::Command => is_command,
        };
        fits && symbol.name() == name
    };
    let direct = analysis.symbol_at(site.range.start()).filter(is_named);
    let is_unanalysed = site.setting.is_text
        || site.space == Space::Command
        || is_after_fat_arrow(program, file, site);
    if direct.is_some() || !is_unanalysed || site.role == Role::Global {
        return direct;
    }
    analysis.visible_at(site.range.start()).into_iter().find(is_named)
}

pub(super) fn is_after_fat_arrow(program: &Program<'_>, file: usize, site: &Site) -> bool {
    let before = program.scripts[file].text.slice(TextRange::up_to(site.range.start()));
    before.trim_ascii_end().ends_with(b"=>")
}

/// The name that declares what a site means, if that is a YSH name below the top level.
fn declaration(program: &Program<'_>, file: usize, site: &Site) -> Option<TextRange> {
    let symbol = symbol(program, file, site).filter(|it| !it.is_global() && it.file().is_none())?;
    let holder = holder(&program.scripts[file], symbol.range(), &[K::Function, K::Proc, K::Func]);
    // The analysis lets a shell function's local stand in for a variable that nothing else defines.
    holder.is_none_or(|it| it.0 != K::Function).then(|| symbol.range())
}

/// The code that may see the declaration whose name is at `name`.
fn scope_of(script: &Script, name: TextRange) -> TextRange {
    let found = holder(script, name, &[K::Proc, K::Func, K::Comprehension, K::QuotedExpr]);
    found.map_or(script.analysis.parse().syntax().text_range(), |it| it.1)
}

/// The innermost node of one of `kinds` around a name, other than the definition that it names.
fn holder(script: &Script, name: TextRange, kinds: &[K]) -> Option<(K, TextRange)> {
    let parent = script.token_at(name)?.parent()?;
    let own = usize::from(matches!(parent.kind(), K::Proc | K::Func));
    let node = parent.ancestors().skip(own).find(|it| kinds.contains(&it.kind()))?;
    Some((node.kind(), node.text_range()))
}

/// Which functions run which.
pub(super) struct Calls<'a> {
    /// By the caller's name, which is empty for traps. A computed callee is `None`.
    callees: HashMap<&'a str, HashSet<Option<&'a str>>>,
}

impl<'a> Calls<'a> {
    fn new(program: &'a Program<'_>, files: &FileSet) -> Self {
        let mut callees: HashMap<_, HashSet<_>> = HashMap::new();
        for (setting, callee) in files.iter().flat_map(|&file| &program.facts(file).calls) {
            let caller = match (setting.timing, &setting.frame) {
                (Timing::Later, _) => "",
                (Timing::Now, Some(frame)) => &frame.name,
                _ => continue,
            };
            callees.entry(caller).or_default().insert(callee.as_deref());
        }
        Self { callees }
    }

    fn reached(&self, frame: &Frame) -> HashSet<Option<&'a str>> {
        let (mut seen, mut queue) = (HashSet::new(), vec![&*frame.name, ""]);
        while let Some(caller) = queue.pop() {
            for &callee in self.callees.get(caller).into_iter().flatten() {
                if seen.insert(callee) {
                    queue.extend(callee);
                }
            }
        }
        seen
    }

    /// Whether a function runs code that is computed or loaded.
    fn is_open(&self, frame: &Frame) -> bool {
        self.reached(frame).contains(&None)
    }

    /// Whether code in `setting` may run while the variables of `frame` are in dynamic scope.
    fn may_run(&self, frame: &Frame, setting: &Setting) -> bool {
        match setting.frame.as_deref() {
            _ if setting.timing == Timing::Later => frame.is_shell,
            Some(callee) if callee.is_shell => {
                let reached = self.reached(frame);
                reached.contains(&None) || reached.contains(&Some(&callee.name))
            }
            _ => false,
        }
    }
}
