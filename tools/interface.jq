# Usage: jq -r --rawfile released LISTING -f interface.jq RUSTDOC.json
# Lists what a program can rely on in a library. Each line is one fact, and starts with a public
# path. A fact is worded so that it stays in the list after a harmless change, and leaves the list
# after a breaking one. LISTING holds the facts of the release to compare with, or is empty.
# This is written for the JSON of Rust 1.95's rustdoc.

.index as $index | .paths as $definitions |

# Looks up an id. It gives nothing for an item of another crate.
def item: $index[tostring] // empty;
def kind: .inner | keys[0];
def commas: join(", ");
def angled: if length > 0 then "<\(commas)>" else "" end;
def text_if($condition; $text): if $condition then $text else "" end;
def is_exhaustive: any(.attrs[]; . == "non_exhaustive") | not;

# ---- The public paths ----

# Follows a type alias to the struct that it names. An alias of a struct with named fields does all
# that a re-export does, and it can also be deprecated.
def unaliased:
    first(
        .inner.type_alias // empty
        | select(.generics.params == [])
        | .type.resolved_path // empty
        | select(.args == null)
        | .id | item
        | select(.inner.struct.kind | objects | has("plain"))
    ) // .;

# Gives {name, id} for each name in a module. A name that the module declares hides one that a glob
# import brings. $visited holds the modules that are being listed, since globs can form a cycle.
def names($visited):
    [(.inner.module.items // .inner.enum.variants)[] | item] as $items
    | [$items[] | if .inner.use then .inner.use | select(.is_glob | not) else . end | {name, id}]
        as $declared
    | $declared[],
      ($items[].inner.use // empty
        | select(.is_glob and (.id | IN($visited[]) | not))
        | .id as $id
        | $id | item | names($visited + [$id])
        | select(.name | IN($declared[].name) | not));

# Gives {path, id} for each name in a module and in the modules below it.
def exports($path; $parents):
    names([.id])
    | "\($path)::\(.name)" as $path
    | ((.id | item | unaliased.id) // .id) as $id
    | {$path, $id},
      ($id | select(IN($parents[]) | not) | item | select(.inner.module)
        | exports($path; $parents + [$id]));

[.root | item | exports(.name; [.id])] as $exports |

($released | split("\n") | map({key: (split(" ")[0] // ""), value: true}) | from_entries)
    as $is_released |

# A type of this crate is named by its first public path, wherever it is defined. Released paths
# come first, so that exporting the type under one more path does not rename it.
($exports | map(select(.id | item)) | group_by(.id)
    | map({key: (.[0].id | tostring), value: (map(.path) | min_by([($is_released[.] | not), .]))})
    | from_entries) as $public_name |

def is_private: $public_name[tostring] == null and ($definitions[tostring].crate_id // 0) == 0;

def name_of_path:
    ((.id | item | unaliased.id) // .id | tostring) as $id
    | if $id | is_private then .path | split("::")[-1]
      else $public_name[$id] // ($definitions[$id].path | join("::")) end;

# ---- Types and signatures, as text ----

# Writes a type, or any part of one: a path, a bound or an argument.
def text:
    def sum: map(text) | sort | join(" + ");
    def call: "(\(.inputs | map(text) | commas))" + text_if(.output; " -> \(.output | text)");
    def reference:
        "&" + text_if(.lifetime; "\(.lifetime) ") + text_if(.is_mutable; "mut ") + (.type | text);

    if . == null then ""
    elif type == "string" then .
    elif has("path") then name_of_path + (.args | text)
    elif has("binding") then "\(.name) = \(.binding.equality // .binding | text)"
    else keys[0] as $kind | .[$kind] |
        if $kind | IN("resolved_path", "primitive", "generic", "lifetime", "outlives", "type")
            then text
        elif $kind == "angle_bracketed"
            then .args + .constraints | map(text | select(. != "'_")) | angled
        elif $kind == "parenthesized" then call
        elif $kind == "function_pointer" then "fn" + (.sig | .inputs |= map(.[1]) | call)
        elif $kind == "borrowed_ref" then reference
        elif $kind == "tuple" then "(\(map(text) | commas)\(text_if(length == 1; ",")))"
        elif $kind == "slice" then "[\(text)]"
        elif $kind == "array" then "[\(.type | text); \(.len)]"
        elif $kind == "const" then .expr
        elif $kind == "impl_trait" then "impl \(sum)"
        elif $kind == "dyn_trait" then "dyn \([.traits[].trait, .lifetime // empty] | sum)"
        elif $kind == "trait_bound" then text_if(.modifier == "maybe"; "?") + (.trait | text)
        elif $kind == "use" then "use\(map(.[]) | angled)"
        elif $kind == "qualified_path" then "<\(.self_type | text)>::\(.name)\(.args | text)"
        else error("interface.jq cannot write a \($kind)") end
    end;

# The generic parameters, without those that stand for an `impl Trait` argument. The signature
# already shows those.
def named_parameters: .params | map(select(.kind.type.is_synthetic | not));

def parameters:
    named_parameters | map(.name + text_if(.kind.const; ": \(.kind.const.type | text)")) | angled;

# A bound reads the same whether it stands beside its parameter or after `where`.
def bounds:
    [
        (named_parameters[]
            | "\(.name): \((.kind.type.bounds // .kind.lifetime.outlives // [])[] | text)"),
        (.where_predicates[][]
            | "\(.type // .lifetime | text): \((.bounds // .outlives)[] | text)")
    ]
    | unique | text_if(length > 0; " where \(commas)");

def signature:
    (.sig.inputs | map(text_if(.[0] == "self"; "self: ") + (.[1] | text)) | commas) as $arguments
    | text_if(.header.is_unsafe; "unsafe ")
        + text_if(.header.is_async; "async ")
        + "fn\(.generics | parameters)(\($arguments))"
        + text_if(.sig.output; " -> \(.sig.output | text)")
        + (.generics | bounds);

# ---- The facts. Each is the text that follows the item's path on its line. ----

# The facts of a function, a constant or a type alias, whether it is free or associated.
def value_facts:
    kind as $kind | .inner[$kind]
    | if $kind == "function" then " is \(signature)", (select(.header.is_const) | " is const")
      elif $kind | IN("constant", "assoc_const") then " is a constant of \(.type | text)"
      elif $kind == "static" then " is a static of \(.type | text)"
      elif $kind | IN("type_alias", "assoc_type") then
          " is type\(.generics | parameters) \(.type | text)", " is bound by \(.bounds[]? | text)"
      elif $kind | IN("module", "macro", "variant") then " is a \($kind)"
      else error("interface.jq cannot list a \($kind)") end;

# The facts of the fields of a struct or a variant. rustdoc gives null for a private field of a
# tuple.
def field_facts:
    is_exhaustive as $is_exhaustive | .inner[].kind
    | (if type == "string" then {fields: [], shape: "no fields"}
       elif has("tuple") then {
           fields: .tuple,
           has_stripped_fields: any(.tuple[]; . == null),
           shape: "(\(.tuple | map("_") | commas))"
       }
       else .[] | .shape = "{ \([.fields[] | item.name] | sort | commas) }" end)
    | (.fields[] | item | " has the field \(.name): \(.inner.struct_field | text)"),
      (select($is_exhaustive and (.has_stripped_fields | not)) | " can be built with \(.shape)");

# If no variant has fields, a program can see their numbers with `as`. Otherwise it can see only
# their order, through a derived `Ord`.
def order_facts:
    if all(.inner.variant.kind == "plain") then
        foreach .[] as $variant (
            -1;
            ($variant.inner.variant.discriminant.value // empty | tonumber) // . + 1;
            "::\($variant.name) has the number \(.)"
        )
    else map(.name) | range(length) as $i | "::\(.[$i]) comes before \(.[$i + 1:][])" end;

def variant_facts:
    [.inner.enum.variants[] | item] as $variants
    | ($variants[] | "::\(.name)" + (value_facts, field_facts)),
      ($variants | order_facts),
      (select(is_exhaustive and (.inner.enum.has_stripped_variants | not))
        | " is matched in full by \($variants | map(.name) | sort | commas)");

# No other crate can implement a trait that has a private supertrait, so such a trait is free to
# require more.
def trait_facts:
    def has_default: .inner | .function.has_body // .assoc_const.value // .assoc_type.type;
    .inner.trait | [.items[] | item] as $members
    | ($members[] | "::\(.name)" + value_facts),
      " implies \(.bounds[] | select(.trait_bound.trait.id // empty | is_private | not) | text)",
      (select(.is_dyn_compatible) | " can be dyn"),
      (select(any(.bounds[].trait_bound.trait.id // empty; is_private) | not)
        | [$members[] | select(has_default | not).name] as $required
        | " can be implemented with \($required + (.bounds | map(text)) | sort | commas)");

# Blanket impls are left out, because they follow from the others. Freeze and UnsafeUnpin are left
# out because stable Rust cannot name them.
def impl_facts:
    .inner[] | (.impls // .implementations)[] | item.inner.impl
    | select(.blanket_impl == null and (.is_negative | not))
    | .for as $self
    | def replace_self: walk(if . == {generic: "Self"} then $self else . end);
      "\(.for | text)\(.generics | bounds)" as $subject
    | [.items[] | item | .inner |= replace_self] as $members
    | if .trait == null then
          text_if($self.resolved_path.args; " in impl \($subject)") as $within
          | $members[] | "::\(.name)\(value_facts)\($within)"
      else
          select(.trait | (.id | is_private) or (.path | IN("Freeze", "UnsafeUnpin")) | not)
          | " has impl \(.trait | replace_self | text) for \($subject)"
            + ("", ($members[] | select(.inner.assoc_type) | ", whose \(.name)\(value_facts)"))
      end;

def type_facts:
    " is the \(kind) \($public_name[.id | tostring])\(.inner[].generics | parameters + bounds)",
    (.inner[].generics.params[] | .name as $name | .kind[].default // empty
        | " has the default \($name) = \(text)"),
    (select(.inner.struct) | field_facts),
    (select(.inner.enum) | variant_facts),
    (select(.inner.trait) | trait_facts),
    impl_facts;

$exports[] | .path + (
    .id | (item | if kind | IN("struct", "enum", "trait") then type_facts else value_facts end)
        // " is a re-export of \($definitions[tostring].path | join("::"))")
