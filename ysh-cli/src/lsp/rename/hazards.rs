//! The ways in which a name is seen by code that a rename cannot edit.

use ysh_syntax::lint::SymbolKind;
use ysh_syntax::{ParseOptions, SyntaxKind as K, TextRange};

use super::facts::{Attribute, Condition, Feature, Role, Site, Space, Timing};
use super::program::{FileSet, Program};
use super::reserved;
use super::scopes::{Owner, Target, Use, is_after_fat_arrow, symbol};
use crate::lsp::Refusal;
use crate::lsp::names::is_method;

/// A place, and what it does that stops the rename.
type Hazard = (usize, TextRange, &'static str);

struct Review<'a> {
    program: &'a Program<'a>,
    target: &'a Target<'a>,
}

pub(super) fn check(program: &Program<'_>, target: &Target<'_>) -> Result<(), Refusal> {
    let review = Review { program, target };
    let checks = [
        Review::obstacle,
        Review::unseen_code,
        Review::environment,
        Review::exported_function,
        Review::wrapper,
        Review::subscript,
        Review::quoted_code,
        Review::invoked_value,
        Review::module,
    ];
    match checks.iter().find_map(|check| check(&review)) {
        Some((file, range, reason)) => Err(program.refuse(file, range, reason)),
        None => Ok(()),
    }
}

fn at((file, site): &Use<'_>, reason: &'static str) -> Hazard {
    (*file, site.range, reason)
}

impl<'a> Review<'a> {
    fn find_use(&self, test: impl Fn(&Site) -> bool) -> Option<&Use<'a>> {
        self.target.uses.iter().find(|it| test(it.1))
    }

    fn feature(&self, feature: Feature) -> Option<(usize, TextRange)> {
        self.target.company.iter().find_map(|&file| {
            let found = self.program.facts(file).features.iter().find(|it| it.0 == feature)?;
            Some((file, found.1))
        })
    }

    /// The name as text, where it is not code.
    fn mention(&self) -> Option<(usize, TextRange)> {
        self.target.company.iter().find_map(|&file| {
            let facts = self.program.facts(file);
            let is_code = |range: &TextRange| facts.sites.iter().any(|it| it.range == *range);
            Some((file, *facts.mentions.iter().find(|range| !is_code(range))?))
        })
    }

    /// A use in a file that is not known to run with the target, and that does not define it.
    fn stray_use(&self) -> Option<Use<'a>> {
        let mut outsiders =
            self.program.spelling_it().filter(|it| !self.target.company.contains(it));
        outsiders.find_map(|file| {
            let is_named = |site: &&Site| site.is_old && self.target.spaces.contains(&site.space);
            let defines = |site: &Site| site.role.defines();
            let company = self.program.company(&FileSet::from([file]));
            let mut all =
                company.iter().flat_map(|&it| &self.program.facts(it).sites).filter(is_named);
            let site = self.program.facts(file).sites.iter().find(is_named)?;
            (!all.any(defines)).then_some((file, site))
        })
    }

    fn obstacle(&self) -> Option<Hazard> {
        self.target.company.iter().find_map(|&file| {
            let mut obstacles = self.program.facts(file).obstacles.iter();
            let found = obstacles.find(|it| self.target.spaces.contains(&it.0))?;
            Some((file, found.1, found.2))
        })
    }

    fn unseen_code(&self) -> Option<Hazard> {
        let unknown_source = |file: usize| {
            let mut loads = self.program.scripts[file].analysis.loads().iter();
            loads.find(|load| !load.is_module && load.path.is_none()).map(|load| load.range)
        };
        for &file in &self.target.company {
            if let Some(error) = self.program.scripts[file].analysis.parse().diagnostics().first()
                && self.program.spelling_it().any(|it| it == file)
            {
                return Some((file, error.range, "has a syntax error"));
            }
            let is_visible = |range: &TextRange| match self.target.owner {
                Owner::Global => true,
                Owner::Function(home, extent) => home == file && extent.contains_range(*range),
                Owner::Declaration(..) => false,
            };
            if let Some(range) = unknown_source(file).filter(is_visible) {
                let reason = "loads a file that cannot be found and may use it; name the file in a \
                    `# shellcheck source=` comment, or /dev/null if it does not matter";
                return Some((file, range, reason));
            }
        }
        let may_be_loaded = self.target.owner == Owner::Global
            && (0..self.program.scripts.len()).any(|file| unknown_source(file).is_some());
        let stray = if may_be_loaded { self.stray_use() } else { None };
        stray.map(|it| at(&it, "uses it, and may run with this file through a computed `source`"))
    }

    fn environment(&self) -> Option<Hazard> {
        if self.target.spaces != [Space::Variable] {
            return None;
        }
        if let Some(export) = self.find_use(|it| it.role == Role::Export) {
            return Some(at(export, "exports it to other programs"));
        }
        let is_ysh = |file: &usize| self.program.scripts[*file].options.contains(ParseOptions::YSH);
        if self.target.files().iter().all(is_ysh) {
            return None;
        }
        if let Some((file, range)) = self.feature(Feature::ExportsAll) {
            return Some((file, range, "exports every variable to other programs"));
        }
        let first = self.target.uses.first().filter(|_| self.target.owner == Owner::Global)?;
        let test = self.find_use(|it| it.role == Role::Test);
        let is_conventional = !self.program.names.old.contains(char::is_lowercase);
        let is_passed_in = self.program.spelling_it().any(|file| {
            let mut sites = self.program.facts(file).sites.iter();
            !self.target.company.contains(&file)
                && sites.any(|it| it.is_old && it.role == Role::Export)
        });
        let is_set = |it: &Use<'_>| self.sets_before_reading(it, test.is_some() && is_conventional);
        let is_inherited = (test.is_some() || is_conventional || is_passed_in)
            && !self.target.uses.iter().any(is_set);
        is_inherited.then(|| at(test.unwrap_or(first), "may take it from the environment"))
    }

    /// Whether a site gives the variable a value before the code around it has read one.
    fn sets_before_reading(&self, &(file, site): &Use<'_>, must_be_certain: bool) -> bool {
        let extent = match site.role {
            Role::Write { is_conditional: true, .. } if must_be_certain => return false,
            Role::Write { extent, .. } => extent,
            Role::Local { command, .. } => command,
            Role::Global => site.range,
            _ => return false,
        };
        let frame = |site: &Site| site.setting.frame.as_ref().map(|frame| frame.range);
        let is_earlier_read = |&(other_file, other): &Use<'_>| {
            matches!(other.role, Role::Read | Role::Test)
                && other.range != site.range
                && other.range.start() < extent.end()
                && other.setting.timing == Timing::Now
                && (other_file, frame(other)) == (file, frame(site))
        };
        !self.target.uses.iter().any(is_earlier_read)
    }

    fn exported_function(&self) -> Option<Hazard> {
        if !self.target.spaces.contains(&Space::Command) {
            return None;
        }
        if self.find_use(|it| it.role == Role::Export).is_some()
            || self.feature(Feature::ExportsAll).is_some()
        {
            let reason = "may run it in another shell, to which it is exported";
            let stray = || self.stray_use().map(|(file, site)| (file, site.range));
            return self.mention().or_else(stray).map(|(file, range)| (file, range, reason));
        }
        for &file in &self.target.company {
            let facts = self.program.facts(file);
            let is_child = |timing| timing == Timing::Child;
            if facts
                .calls
                .iter()
                .any(|(setting, callee)| is_child(setting.timing) && callee.is_none())
                && let Some(site) =
                    facts.sites.iter().find(|it| it.is_old && is_child(it.setting.timing))
            {
                return Some((file, site.range, "may run it in another shell, which loads files"));
            }
        }
        let (file, range) = self.feature(Feature::FunctionNames).and_then(|_| self.mention())?;
        Some((file, range, "has it as text, which may be compared with FUNCNAME"))
    }

    /// A function that hides a builtin or a program does so only while it is defined.
    fn wrapper(&self) -> Option<Hazard> {
        if self.target.spaces != [Space::Command] {
            return None;
        }
        reserved::meaning(self.program.names.old, Space::Command, false)?;
        let &(home, definition) = self.find_use(|it| matches!(it.role, Role::Write { .. }))?;
        let is_outside = |&&(file, site): &&Use<'_>| match site.role {
            Role::Write { is_conditional, .. } => is_conditional || site.setting.frame.is_some(),
            Role::Unset => true,
            _ => {
                let is_earlier = file == home && site.range.start() < definition.range.start();
                is_earlier && site.setting.frame.is_none() && site.setting.timing == Timing::Now
            }
        };
        let found = self.target.uses.iter().find(is_outside)?;
        Some(at(found, "shows that it sometimes means the builtin or the program of that name"))
    }

    fn subscript(&self) -> Option<Hazard> {
        let has =
            |name, attribute| self.program.has_attribute(&self.target.company, name, attribute);
        let found = self.target.uses.iter().find(|it| match &it.1.setting.condition {
            Some(Condition::Indexed(array)) => {
                has(array, Attribute::Associative) || has(array, Attribute::Reference)
            }
            _ => false,
        })?;
        Some(at(found, "has it in a subscript, where it may be the key of an associative array"))
    }

    fn quoted_code(&self) -> Option<Hazard> {
        let quoted = self.find_use(|it| it.setting.is_quoted && it.space == Space::Variable)?;
        let has_key = self.target.company.iter().any(|&it| !self.program.facts(it).keys.is_empty());
        if has_key && self.feature(Feature::BindsKeys).is_some() {
            return Some(at(
                quoted,
                "is quoted code, which `vars=` or a capture may give that name",
            ));
        }
        let declared = self.find_use(|it| it.setting.is_quoted && it.role.defines())?;
        let reason = "declares it in a block whose variables may become the keys of a Dict";
        self.feature(Feature::MakesKeys).map(|_| at(declared, reason))
    }

    /// A variable may hold a proc or an invokable object, and `x => f()` prefers a method.
    fn invoked_value(&self) -> Option<Hazard> {
        let names = self.program.names;
        if let Some(found) =
            self.target.uses.iter().find(|it| is_after_fat_arrow(self.program, it.0, it.1))
            && (is_method(names.old) || is_method(names.new))
        {
            return Some(at(
                found,
                "calls it with `=>`, which tries the method of that name first",
            ));
        }
        let &(file, site) =
            self.target.uses.first().filter(|_| self.target.spaces == [Space::Variable])?;
        let variable = symbol(self.program, file, site)?;
        let may_be_invoked = self.program.scripts[file].options != ParseOptions::OSH
            && variable.ty().is_none_or(|ty| matches!(ty.name(), "Obj" | "Proc"))
            && reserved::meaning(names.old, Space::Command, true).is_none();
        let commands = self.target.company.iter().flat_map(|&file| {
            let sites = self.program.facts(file).sites.iter();
            sites.filter(|it| it.is_old && it.space == Space::Command).map(move |it| (file, it))
        });
        let mut visible = commands.filter(|&(file, site)| {
            self.target.is_visible(self.program, file, &site.setting, site.range)
        });
        let found = visible.next().filter(|_| may_be_invoked)?;
        Some(at(&found, "may run its value as a command"))
    }

    /// A module that is passed around, or not found, may be asked for the name anywhere.
    fn module(&self) -> Option<Hazard> {
        let &(home, _) = self.find_use(|it| it.role == Role::Provide)?;
        self.program.spelling_it().filter(|&file| file != home).find_map(|file| {
            let script = &self.program.scripts[file];
            if let Some(load) =
                script.analysis.loads().iter().find(|it| it.is_module && it.path.is_none())
            {
                return Some((
                    file,
                    load.range,
                    "uses a module that cannot be found, and may be this one",
                ));
            }
            let is_home = |path| self.program.file_at(path) == Some(home);
            let modules = script.analysis.symbols().iter();
            let mut places = modules
                .filter(|it| it.kind() == SymbolKind::Module && it.file().is_some_and(is_home))
                .flat_map(|module| module.occurrences());
            let escapes = |range: &&TextRange| {
                script.token_at(**range).is_some_and(|token| {
                    token.kind() == K::NameRef
                        && token.parent().is_some_and(|it| it.kind() != K::AttrExpr)
                })
            };
            places.find(escapes).map(|&range| (file, range, "passes its module on as a value"))
        })
    }
}
