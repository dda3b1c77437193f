//! The editions, and the thresholds that decide the shape of a type.
//!
//! An edition is a set of named choices, and no other code asks which edition it is. Generated
//! names and shapes are API, so nothing in this file changes once it is released. The same holds
//! for the budgets of the proofs in `analyze`. `lower/tests/thresholds.rs` tests both sides of each
//! threshold.

/// The choices that decide the names and shapes of generated types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edition {
    // API descriptions
    /// The bodies, responses and query parameters of an API's operations get types.
    pub types_for_operations: bool,
    /// Without the option `direction`, `required` does not bind a `readOnly` or `writeOnly`
    /// property in OpenAPI 3.0 and Swagger, so that one type serves both ways.
    pub one_way_properties_are_optional: bool,
    /// In OpenAPI 3.1, which has no such keyword, `$recursiveRef` is read as in draft 2019-09.
    pub recursive_ref_in_openapi: bool,
    /// Without `lenient`, `nullable` only counts beside a `type`, as OpenAPI 3.0.3 says. Otherwise
    /// it also counts on a schema that only combines others.
    pub nullable_needs_a_type: bool,
    /// A `discriminator` does not require its tag: without it, the plain union judges.
    pub tag_may_be_absent: bool,
    /// A `discriminator` also counts for a union of its base's children, and from inside an
    /// `allOf` member that has no `mapping`.
    pub discriminator_is_inherited: bool,
    /// A base with properties besides its tag is a variant of its own family.
    pub concrete_base_is_variant: bool,

    // Unions
    /// Objects and unions are lowered by `lower/object` and `lower/union`, and not by `lower/frozen`.
    pub objects_are_tables: bool,
    /// A base without a `discriminator` gets an enum of the children that a tag tells apart.
    pub families_get_enums: bool,
    /// A union has a variant for each branch as it is written, and no branch is taken apart.
    pub alternatives_stay_whole: bool,
    /// The keys of `anyOf` branches that may hold together are all fields of one struct.
    pub overlapping_branches_share_a_struct: bool,
    /// An `if` about an object's members makes a struct of a schema without `type`.
    pub conditions_infer_objects: bool,
    /// An enum has an accessor for each field that all its variants hold.
    pub enums_have_accessors: bool,
    /// A cycle through a union in place has its `Box` in that union's variant, and not in a field.
    pub unions_in_place_break_cycles: bool,

    // Which schemas get a type
    /// Every definition has its name, as a newtype or an alias, and fields use it. A file of only
    /// definitions has no root type.
    pub definitions_keep_their_names: bool,
    /// A use of a named object that only allows fewer values for its members keeps its type.
    pub narrowing_keeps_the_type: bool,
    /// Equal schemas written in place are one type, by `lower/frozen/twins`.
    pub equal_schemas_share_a_type: bool,

    /// Types are shared after lowering, by `lower/sharing`, and only under a name that is true of every place.
    pub finished_types_are_shared: bool,
    /// A root that is only a `$ref` is an alias of that definition, which keeps its name.
    pub root_reference_is_an_alias: bool,

    // Arrays, numbers and strings
    /// A constant first item that tells tuples apart is their variant, and no field.
    pub first_items_are_tags: bool,
    /// An integer has the type whose bounds it has, and `int128` and `uint128` are formats.
    pub integers_have_every_width: bool,
    /// An `enum` with fractions is an `f64`, unless its values have names.
    pub listed_fractions_are_floats: bool,
    /// Named strings that a pattern or a format tells apart are the variants of an enum.
    pub named_strings_are_variants: bool,
    /// Keywords for both objects and arrays that allow anything infer no type.
    pub idle_keywords_infer_nothing: bool,

    // `lenient`
    /// A branch that only says `nullable` is `null`, and a closed branch allows the keys that are
    /// declared beside its union.
    pub lenient_mends_branches: bool,
    /// A definition of an API description binds its `$dynamicAnchor`s as if it had an `$id`.
    pub lenient_binds_anchors: bool,

    // Enums of values
    /// Values that are listed beside an open string or integer get variants, beside `Other`.
    pub open_enums: bool,
    /// `x-enum-varnames`, `x-extensible-enum`, `x-ms-enum` and their kin are read.
    pub enum_extensions: bool,
    /// The variants of an integer enum have their numbers as discriminants.
    pub numbers_are_discriminants: bool,

    // Names
    /// Types are named from short titles and the ends of dotted keys, and long names are shortened.
    pub short_type_names: bool,
    /// Cases are named without `Absent`, repeated words or repeated titles.
    pub plain_case_names: bool,
    /// `won't fix` is `WontFix`, and not `WonTFix`.
    pub apostrophes_join_letters: bool,
    /// Names that would be equal get a word that tells them apart, before they get a number.
    pub words_before_numbers: bool,
    /// The items of `jobs` are a `Job`.
    pub items_are_singular: bool,
    /// Names also come from a plain `$id`, from `[]` in a key, from the schema that binds a
    /// `$dynamicAnchor`, and from the one-word description of a number.
    pub more_sources_of_names: bool,

    // Making values
    /// `new` takes its arguments in the order of `required`.
    pub new_follows_required: bool,
    /// `new` takes `impl Into` for strings.
    pub new_takes_into: bool,
    /// `new` and `Default` fill in a field that holds the struct's tag.
    pub tags_are_preset: bool,
    /// A type has `Default` where the schema has a `default` for all that it requires.
    pub defaults_give_default: bool,
    /// `deprecated` is `#[deprecated]`.
    pub marks_deprecated: bool,
    /// A derive for one type also goes on the types that it holds.
    pub derives_reach_held_types: bool,

    // Lints
    /// The lints that are newer than edition 2 are warnings. Otherwise they are notes, so that
    /// they fail no build that denies warnings.
    pub newer_lints_warn: bool,
    /// A format that `format_type` gives a type is asserted, unless `formats` says otherwise.
    pub typed_formats_are_checked: bool,
    /// `Debug` does not show a `writeOnly` property, or one with the format `password`.
    pub debug_hides_secrets: bool,
    /// An enum has an accessor for each field of a variant that has a default.
    pub variants_have_default_accessors: bool,

    // Thresholds that differ
    pub long_words: LongWords,
    /// An array of one fixed length, up to this, is a Rust array.
    pub fixed_items: usize,
    /// Past this many tag values without a rule of their own, they share the variant `Other`.
    pub plain_tag_values: usize,
    /// A struct that needs more has no `new`: arguments of one type are too easily swapped.
    pub new_arguments: usize,
    /// A variant boxes a larger value, since every value of an enum has the size of its largest.
    pub variant_bytes: usize,
    /// A field named after its cases, as in `litres_or_minutes`, is `kind` past this length.
    pub joined_label_letters: usize,
}

/// What becomes of a very long key or value in a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LongWords {
    /// It is cut at this many letters.
    CutAt(usize),
    /// It loses the whole words past this many letters, which only a sentence has.
    EndBefore(usize),
}

impl Edition {
    /// The edition after this one, with its number.
    #[cfg(feature = "cli")]
    pub fn next(self) -> Option<(u32, Edition)> {
        match self {
            Edition::FIRST => Some((2, Edition::SECOND)),
            Edition::SECOND => Some((3, Edition::THIRD)),
            _ => None,
        }
    }

    pub const FIRST: Edition = Edition {
        types_for_operations: false,
        one_way_properties_are_optional: false,
        recursive_ref_in_openapi: false,
        nullable_needs_a_type: false,
        tag_may_be_absent: false,
        discriminator_is_inherited: false,
        concrete_base_is_variant: false,
        objects_are_tables: false,
        families_get_enums: false,
        alternatives_stay_whole: false,
        overlapping_branches_share_a_struct: false,
        conditions_infer_objects: false,
        enums_have_accessors: false,
        unions_in_place_break_cycles: false,
        definitions_keep_their_names: false,
        narrowing_keeps_the_type: false,
        equal_schemas_share_a_type: false,
        open_enums: false,
        enum_extensions: false,
        numbers_are_discriminants: false,
        short_type_names: false,
        plain_case_names: false,
        apostrophes_join_letters: false,
        new_takes_into: false,
        tags_are_preset: false,
        defaults_give_default: false,
        marks_deprecated: false,
        derives_reach_held_types: false,
        newer_lints_warn: false,
        typed_formats_are_checked: false,
        debug_hides_secrets: false,
        variants_have_default_accessors: false,
        finished_types_are_shared: false,
        root_reference_is_an_alias: false,
        first_items_are_tags: false,
        integers_have_every_width: false,
        listed_fractions_are_floats: false,
        named_strings_are_variants: false,
        idle_keywords_infer_nothing: false,
        lenient_mends_branches: false,
        lenient_binds_anchors: false,
        words_before_numbers: false,
        items_are_singular: false,
        more_sources_of_names: false,
        new_follows_required: false,
        fixed_items: 0,
        long_words: LongWords::CutAt(64),
        plain_tag_values: 16,
        new_arguments: usize::MAX,
        variant_bytes: INLINE_BYTES,
        joined_label_letters: usize::MAX,
    };

    pub const SECOND: Edition = Edition {
        types_for_operations: true,
        one_way_properties_are_optional: true,
        recursive_ref_in_openapi: true,
        nullable_needs_a_type: true,
        tag_may_be_absent: true,
        discriminator_is_inherited: true,
        concrete_base_is_variant: true,
        objects_are_tables: false,
        families_get_enums: true,
        alternatives_stay_whole: true,
        overlapping_branches_share_a_struct: true,
        conditions_infer_objects: true,
        enums_have_accessors: true,
        unions_in_place_break_cycles: true,
        definitions_keep_their_names: true,
        narrowing_keeps_the_type: true,
        equal_schemas_share_a_type: true,
        open_enums: true,
        enum_extensions: true,
        numbers_are_discriminants: true,
        short_type_names: true,
        plain_case_names: true,
        apostrophes_join_letters: true,
        new_takes_into: true,
        tags_are_preset: true,
        defaults_give_default: true,
        marks_deprecated: true,
        derives_reach_held_types: true,
        newer_lints_warn: false,
        typed_formats_are_checked: false,
        debug_hides_secrets: false,
        variants_have_default_accessors: false,
        finished_types_are_shared: false,
        root_reference_is_an_alias: false,
        first_items_are_tags: false,
        integers_have_every_width: false,
        listed_fractions_are_floats: false,
        named_strings_are_variants: false,
        idle_keywords_infer_nothing: false,
        lenient_mends_branches: false,
        lenient_binds_anchors: false,
        words_before_numbers: false,
        items_are_singular: false,
        more_sources_of_names: false,
        new_follows_required: false,
        fixed_items: 0,
        long_words: LongWords::EndBefore(160),
        plain_tag_values: usize::MAX,
        new_arguments: 7,
        variant_bytes: 1024,
        joined_label_letters: 24,
    };

    pub const THIRD: Edition = Edition {
        newer_lints_warn: true,
        typed_formats_are_checked: true,
        debug_hides_secrets: true,
        variants_have_default_accessors: true,
        objects_are_tables: true,
        equal_schemas_share_a_type: false,
        finished_types_are_shared: true,
        root_reference_is_an_alias: true,
        first_items_are_tags: true,
        integers_have_every_width: true,
        listed_fractions_are_floats: true,
        named_strings_are_variants: true,
        idle_keywords_infer_nothing: true,
        lenient_mends_branches: true,
        lenient_binds_anchors: true,
        words_before_numbers: true,
        items_are_singular: true,
        more_sources_of_names: true,
        new_follows_required: true,
        fixed_items: 32,
        ..Edition::SECOND
    };
}

/// A field boxes a larger value. Without a bound, sixty levels that each hold the next one twice
/// would not fit in memory.
pub(crate) const INLINE_BYTES: usize = 4096;
/// Arrays inside each other hold at most this many values without a `Vec`.
pub(crate) const FIXED_VALUES: usize = 64;
/// A type that lies deeper is a `Value`. rustc follows nested types for 128 steps, and some are left
/// for the user's own types.
pub(crate) const NESTING_STEPS: usize = 112;
/// A deeper `default` gets no accessor, which keeps its expression within what rustc parses.
pub(crate) const DEFAULT_DEPTH: usize = 24;
/// Combining recursive schemas can make exponentially many types. Past this many, and
/// [`TYPES_PER_NODE`] for each subschema, further combinations are `Value`s and further cases no enums.
pub(crate) const FREE_TYPES: usize = 4096;
/// No real schema comes near this.
pub(crate) const TYPES_PER_NODE: usize = 8;
/// A change that lies deeper than this many members or items leaves the outer type as it is, so
/// that a rule about one leaf does not copy every struct above it.
pub(crate) const REFINEMENT_DEPTH: usize = 4;
/// How many enums may lie inside each other for one object. Deeper cases stay in the validator.
pub(crate) const NESTED_CASES: usize = 4;
/// A member that one case changes must be carried by all the others. Past this many such copies,
/// those members stay in the struct, so that the output grows with the sum of the cases.
pub(crate) const COPIED_MEMBERS: usize = 1024;
/// The same in edition 3, for members that have one type in all the cases that hold them.
pub(crate) const REPEATED_FIELDS: usize = 48;
/// Of the tags that some rules test, this many are looked at, the most tested first.
pub(crate) const WEIGHED_TAGS: usize = 24;
/// Among up to this many keys, every combination is tried to find those that exclude each other.
pub(crate) const SEARCHED_KEYS: usize = 10;
/// Rules can declare one member in many combinations. Past this many, its types are merged.
pub(crate) const COMBINED_DECLARATIONS: usize = 16;
/// Up to this many branches are compared in pairs, which takes quadratic time.
pub(crate) const COMPARED_BRANCHES: usize = 24;
/// A type is compared with up to this many others of its outline.
pub(crate) const COMPARED_TYPES: usize = 64;
/// Each case by presence speaks of every key, so a rule on more keys gives no cases.
pub(crate) const PRESENCE_KEYS: usize = 128;
/// What all branches say of their other keys is gathered from up to this many.
pub(crate) const IMPLYING_BRANCHES: usize = 64;
/// How many objects deep a tag may lie, as `/header/kind` lies two.
pub(crate) const TAG_DEPTH: usize = 3;
/// The field for up to this many cases is named after all of them.
pub(crate) const JOINED_LABELS: usize = 3;
/// From this many properties on, it is no chance that an object equals a definition, and they share a type.
pub(crate) const TELLING_PROPERTIES: usize = 4;
/// A longer title is a sentence, and no name.
pub(crate) const TITLE_WORDS: usize = 4;
/// A name takes up to this many segments from the end of a dotted key, or else all of it.
pub(crate) const KEY_SEGMENTS: usize = 6;
/// With `short_type_names`, a longer name is shortened where another tells its type apart.
pub(crate) const NAME_LETTERS: usize = 48;
/// A name that has grown past this, by nesting, keeps its start and its end.
pub(crate) const NESTED_NAME_LETTERS: usize = 120;
