// Package graphio reads graphs and tables from the files that people already have.
//
// [Read] and [ReadFile] return a [Graph]: a cut function, with the names, weights,
// terminals and groups of its vertices. [ReadTable] and [ReadTableFile] return a
// [Table] of samples, covariances or categories, for mutual information.
// [WithAttribute] reads further attributes of the vertices, and [ReadRecords] a
// table of other things, such as hosts. [WithArcs] keeps the edges' directions.
// Amounts may have units, such as "16 GiB" or "500m".
//
// The [Format], gzip, the encoding, line endings and a table's dialect are
// detected, and attributes with the usual names are found. Whatever was merged,
// dropped or assumed is in the result's Notes. A file that is wrong or ambiguous
// gets an [Error] with its line and the cause.
//
// Each [Option] overrides one such choice. Notes and errors name the option that
// settles a doubt, as in WithEdgeWeight(none), or as [WithSettingNames] spells it.
// The page docs/formats.md has the rules and limits of each format.
package graphio
