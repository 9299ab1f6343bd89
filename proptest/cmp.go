package proptest

import (
	"fmt"
	"reflect"

	"github.com/google/go-cmp/cmp"

	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/settheory"
)

// EquateSets makes go-cmp compare sets by ground set and members, as it does
// without the option, but with a diff that lists the members that differ.
func EquateSets() cmp.Option {
	type set struct {
		GroundSize int
		Members    []int
	}
	return cmp.Transformer("Set", func(s settheory.Set) set { return set{s.GroundSize(), s.Members()} })
}

// EquateSetFamilies makes go-cmp compare slices of sets whatever their order.
func EquateSetFamilies() cmp.Option {
	type family struct{ Sets map[string]int }
	return cmp.Options{equateEmpty[[]settheory.Set](), cmp.Transformer("SetFamily", func(sets []settheory.Set) family {
		counts := map[string]int{}
		for _, s := range sets {
			counts[fmt.Sprintf("%v of %d", s, s.GroundSize())]++
		}
		return family{counts}
	})}
}

// EquatePartitions makes go-cmp compare partitions up to relabelling, with a diff
// of their blocks. A partition is a [settheory.Partition] anywhere, an []int field
// named Labels, or an []int that is itself the value compared.
//
// The Labels of a placement name hosts, which are not interchangeable, so in the types of
// package placement and in a [PlacementOptimum] they are compared as they are. Compare
// bare labels of a placement without this option.
func EquatePartitions() cmp.Option {
	return cmp.FilterPath(func(path cmp.Path) bool {
		field, isField := path.Last().(cmp.StructField)
		return len(path) == 1 || isField && field.Name() == "Labels" && !isPlacement(path.Index(-2).Type()) ||
			path.Last().Type() == reflect.TypeFor[settheory.Partition]()
	}, cmp.Options{equateEmpty[settheory.Partition](), cmp.Transformer("Blocks", settheory.Partition.Blocks)})
}

func isPlacement(holder reflect.Type) bool {
	return holder == reflect.TypeFor[PlacementOptimum]() || holder.PkgPath() == reflect.TypeFor[placement.Layout]().PkgPath()
}

// equateEmpty ignores two empty slices. go-cmp panics when a transformer and a
// comparer, such as cmpopts.EquateEmpty, both apply, but Ignore overrides them both.
func equateEmpty[Slice ~[]E, E any]() cmp.Option {
	return cmp.FilterValues(func(a, b Slice) bool { return len(a) == 0 && len(b) == 0 }, cmp.Ignore())
}
