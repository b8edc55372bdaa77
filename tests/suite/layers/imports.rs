//! Works out which source file uses which, by following every name to the file that defines it.
//!
//! There are two steps. A [`FileReader`] parses each file, and records each module's imports and
//! the paths that it mentions. [`Sources`] then resolves those paths through any re-exports.
//!
//! Only syntax is read, and no types are known. So `Case::read(…)` counts as a use of the file that
//! defines `read`, but `value.read()` does not.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::buffer::{Cursor, TokenBuffer};
use syn::visit::{self, Visit};

/// The segments of a Rust path, such as `["predict", "Case"]`.
type Segments = Vec<String>;

/// Each file, with the other files that it uses. The names are relative to `src`.
pub type Dependencies<'a> = BTreeMap<&'a str, BTreeSet<&'a str>>;

/// What one module imports, mentions and defines. Its paths are as they are written in the source.
#[derive(Default)]
struct Module {
    /// The file that holds the module, relative to `src`.
    file: String,
    /// The path that each `use` brings into scope, under its local name.
    imports: BTreeMap<String, Segments>,
    /// Every path that the module depends on. A re-export is not a dependency.
    used_paths: Vec<Segments>,
    /// The path of each function in the module's inherent `impl` blocks, such as `Case::read`.
    methods: Vec<Segments>,
}

/// What a path resolves to.
#[derive(PartialEq)]
enum Target {
    /// A module of this crate. Naming a module is not yet a use of anything in it.
    Module,
    /// An item of this crate.
    Item {
        /// The module that defines the item.
        module: Segments,
        /// The rest of the path, starting with the item's name.
        path: Segments,
    },
    /// Something in another crate, or a name that is local to the module.
    External(Segments),
}

/// The modules of the library and of the program, as one tree. Test modules are left out.
#[derive(Default)]
pub struct Sources {
    modules: BTreeMap<Segments, Module>,
}

impl Sources {
    /// Reads every file under `src`.
    pub fn of_this_crate() -> Self {
        let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
        let pattern = format!("{}/**/*.rs", glob::Pattern::escape(src.to_str().unwrap()));

        let mut files = Vec::new();
        for path in glob::glob(&pattern).unwrap() {
            let path = path.unwrap();
            let relative = path.strip_prefix(&src).unwrap();
            let name = relative.to_str().unwrap().replace('\\', "/");
            files.push((name, fs::read_to_string(path).unwrap()));
        }
        assert!(!files.is_empty(), "no sources in {}", src.display());

        Self::new(
            files
                .iter()
                .map(|(name, text)| (name.as_str(), text.as_str())),
        )
    }

    /// Parses pairs of a file's name, relative to `src`, and its text.
    pub fn new<'a>(files: impl IntoIterator<Item = (&'a str, &'a str)>) -> Self {
        let mut modules = BTreeMap::new();
        let mut test_modules = Vec::new();
        for (file, text) in files {
            let syntax = syn::parse_file(text).unwrap_or_else(|error| panic!("{file}: {error}"));
            let mut reader = FileReader {
                modules: &mut modules,
                test_modules: &mut test_modules,
                file,
                module_path: module_path_of(file),
            };
            reader.add_module();
            reader.visit_file(&syntax);
        }

        // Only its parent says that a file is a test module, so these are removed at the end.
        modules.retain(|path, _| !test_modules.iter().any(|test| path.starts_with(test)));
        Self { modules }
    }

    /// Finds the files that each file uses.
    pub fn dependencies(&self) -> Dependencies<'_> {
        let methods = self.method_files();
        let mut dependencies = Dependencies::new();
        for (module_path, module) in &self.modules {
            let used_files = dependencies.entry(&module.file).or_default();
            for path in &module.used_paths {
                let target = self.resolve(module_path, path);
                if let Target::Item { module: owner, .. } = &target {
                    used_files.insert(&self.modules[owner].file);
                }
                for (method, file) in &methods {
                    if *method == target {
                        used_files.insert(file);
                    }
                }
            }
            used_files.remove(module.file.as_str());
        }
        dependencies
    }

    /// Pairs each file with each name that it uses from outside the crate, such as `std::fs`.
    pub fn external_names(&self) -> BTreeSet<(&str, String)> {
        let mut names = BTreeSet::new();
        for (module_path, module) in &self.modules {
            for path in &module.used_paths {
                if let Target::External(name) = self.resolve(module_path, path) {
                    names.insert((module.file.as_str(), name.join("::")));
                }
            }
        }
        names
    }

    /// Pairs each inherent method with the file that defines it, which need not be its type's file.
    fn method_files(&self) -> Vec<(Target, &str)> {
        let mut methods = Vec::new();
        for (module_path, module) in &self.modules {
            for method in &module.methods {
                methods.push((self.resolve(module_path, method), module.file.as_str()));
            }
        }
        methods
    }

    /// Resolves a path as it is written in `module`.
    fn resolve(&self, module: &[String], path: &[String]) -> Target {
        let first = path[0].as_str();
        if first == "crate" || first == "bladeheat" {
            return self.look_up(&[], &path[1..]);
        }

        let is_relative = first == "self" || first == "super";
        // An import such as `use glob::glob` is not followed, because it would lead to itself.
        let import = self.modules[module].imports.get(first);
        let is_imported = import.is_some_and(|source| source[0] != first);
        let is_in_child = path.len() > 1 && self.modules.contains_key(&child_path(module, first));

        if is_relative || is_imported || is_in_child {
            self.look_up(module, path)
        } else {
            Target::External(path.to_vec())
        }
    }

    /// Resolves a path that is known to start inside `module`, one segment at a time.
    fn look_up(&self, module: &[String], path: &[String]) -> Target {
        let Some((first, rest)) = path.split_first() else {
            return Target::Module;
        };
        if first == "self" {
            return self.look_up(module, rest);
        }
        if first == "super" {
            return self.look_up(&module[..module.len() - 1], rest);
        }

        // An imported function may share a child module's name, as `save::save` does. The name
        // then means the module only if the path goes on.
        let child = child_path(module, first);
        let import = self.modules[module].imports.get(first);
        if self.modules.contains_key(&child) && (import.is_none() || !rest.is_empty()) {
            return self.look_up(&child, rest);
        }

        match import {
            Some(source) => self.resolve(module, &[source, rest].concat()),
            None => Target::Item {
                module: module.to_vec(),
                path: path.to_vec(),
            },
        }
    }
}

/// The path of the module that a file holds. For `files/mod.rs` it is `["files"]`.
fn module_path_of(file: &str) -> Segments {
    file.trim_end_matches(".rs")
        .split('/')
        .filter(|&name| name != "mod" && name != "lib")
        .map(String::from)
        .collect()
}

fn child_path(parent: &[String], name: &str) -> Segments {
    [parent, &[name.to_string()]].concat()
}

/// Walks the syntax of one file, and records its modules.
struct FileReader<'a> {
    modules: &'a mut BTreeMap<Segments, Module>,
    /// The paths of the modules that are declared under `#[cfg(test)]`.
    test_modules: &'a mut Vec<Segments>,
    file: &'a str,
    /// The path of the module that is being read, which changes inside an inline `mod`.
    module_path: Segments,
}

impl FileReader<'_> {
    /// Records that the module being read exists, and is in this file.
    fn add_module(&mut self) {
        let module = Module {
            file: self.file.into(),
            ..Module::default()
        };
        self.modules
            .entry(self.module_path.clone())
            .or_insert(module);
    }

    fn module(&mut self) -> &mut Module {
        self.modules.get_mut(&self.module_path).unwrap()
    }

    fn add_used_path(&mut self, path: Segments) {
        if !path.is_empty() {
            self.module().used_paths.push(path);
        }
    }

    /// Reads the part of a `use` that follows `prefix`.
    fn read_use(&mut self, tree: &syn::UseTree, prefix: &[String], is_re_export: bool) {
        let (name, rename) = match tree {
            syn::UseTree::Name(leaf) => (&leaf.ident, None),
            syn::UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
            syn::UseTree::Path(step) => {
                let prefix = child_path(prefix, &step.ident.to_string());
                self.read_use(&step.tree, &prefix, is_re_export);
                return;
            }
            syn::UseTree::Group(group) => {
                for item in &group.items {
                    self.read_use(item, prefix, is_re_export);
                }
                return;
            }
            syn::UseTree::Glob(_) => {
                // Names cannot be followed through a glob, so it always counts as a use.
                self.add_used_path(child_path(prefix, "*"));
                return;
            }
        };

        let path = if name == "self" {
            prefix.to_vec()
        } else {
            child_path(prefix, &name.to_string())
        };
        if !is_re_export {
            self.add_used_path(path.clone());
        }
        let local_name = rename.unwrap_or_else(|| path.last().unwrap().clone());
        self.module().imports.insert(local_name, path);
    }

    /// Reads the arguments of a macro or an attribute. `syn` leaves those as bare tokens, so each
    /// sequence like `a::b::c` among them is taken to be a path.
    fn read_tokens(&mut self, mut cursor: Cursor) {
        let mut path = Vec::new();
        let mut colons = 0;
        while let Some((_, next)) = cursor.token_tree() {
            let is_colon = cursor
                .punct()
                .is_some_and(|(punct, _)| punct.as_char() == ':');
            if is_colon {
                colons += 1;
            } else {
                let continues_path = colons == 2 && cursor.ident().is_some();
                if !continues_path {
                    self.add_used_path(std::mem::take(&mut path));
                }
                if let Some((name, _)) = cursor.ident() {
                    path.push(name.to_string());
                }
                colons = 0;
            }

            if let Some((inside_brackets, ..)) = cursor.any_group() {
                self.read_tokens(inside_brackets);
            }
            cursor = next;
        }
        self.add_used_path(path);
    }
}

impl Visit<'_> for FileReader<'_> {
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        self.module_path.push(item.ident.to_string());
        if item.attrs.iter().any(is_cfg_test) {
            self.test_modules.push(self.module_path.clone());
        } else if item.content.is_some() {
            self.add_module();
            visit::visit_item_mod(self, item);
        }
        self.module_path.pop();
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        if !item.attrs.iter().any(is_cfg_test) {
            let is_re_export = !matches!(item.vis, syn::Visibility::Inherited);
            self.read_use(&item.tree, &[], is_re_export);
        }
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        if item.trait_.is_none()
            && let syn::Type::Path(self_type) = &*item.self_ty
        {
            let type_path = segments(&self_type.path);
            for member in &item.items {
                if let syn::ImplItem::Fn(method) = member {
                    let path = child_path(&type_path, &method.sig.ident.to_string());
                    self.module().methods.push(path);
                }
            }
        }
        visit::visit_item_impl(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.add_used_path(segments(path));
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.visit_path(&call.path);
        self.read_tokens(TokenBuffer::new2(call.tokens.clone()).begin());
    }

    fn visit_meta_list(&mut self, list: &syn::MetaList) {
        self.read_tokens(TokenBuffer::new2(list.tokens.clone()).begin());
    }
}

fn segments(path: &syn::Path) -> Segments {
    path.segments
        .iter()
        .map(|segment| segment.ident.to_string())
        .collect()
}

/// Whether an attribute is exactly `#[cfg(test)]`.
fn is_cfg_test(attribute: &syn::Attribute) -> bool {
    let syn::Meta::List(list) = &attribute.meta else {
        return false;
    };
    list.path.is_ident("cfg") && list.tokens.to_string() == "test"
}
