package proptest_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/proptest"
	"github.com/symsub/symsub/settheory"
)

func TestCmpOptions(t *testing.T) {
	options := cmp.Options{proptest.EquateSets(), proptest.EquateSetFamilies(), proptest.EquatePartitions()}
	a, b := settheory.NewSet(70, 1, 69), settheory.NewSet(70, 1)
	members := func(members ...int) clustering.Cluster { return clustering.Cluster{Members: members} }
	for name, c := range map[string]struct {
		x, y  any
		equal bool
	}{
		"equal sets":                 {a, a.Clone(), true},
		"other members":              {a, b, false},
		"other ground set":           {b, settheory.NewSet(2, 1), false},
		"family in another order":    {[]set{a, b}, []set{b, a}, true},
		"family with a repeat":       {[]set{a, b}, []set{a, b, a}, false},
		"relabelled slice":           {[]int{0, 0, 1}, []int{5, 5, -2}, true},
		"other blocks":               {[]int{0, 0, 1}, []int{0, 1, 1}, false},
		"relabelled field":           {clustering.Answer{Labels: []int{0, 1}}, clustering.Answer{Labels: []int{1, 0}}, true},
		"other hosts":                {placement.Result{Layout: placement.Layout{Labels: []int{0, 1}}}, placement.Result{Layout: placement.Layout{Labels: []int{1, 0}}}, false},
		"other optimal hosts":        {&proptest.PlacementOptimum{Labels: []int{0}}, &proptest.PlacementOptimum{Labels: []int{1}}, false},
		"the same hosts":             {placement.Answer{Labels: []int{1, 0}}, placement.Answer{Labels: []int{1, 0}}, true},
		"nested partitions":          {[]settheory.Partition{{0, 1}}, []settheory.Partition{{1, 0}}, true},
		"members are not labels":     {members(0, 1), members(2, 3), false},
		"partitions of other length": {settheory.Partition{0}, settheory.Partition{0, 0}, false},
		"nil and empty partitions":   {settheory.Partition(nil), settheory.Partition{}, true},
		"nil and empty labels":       {clustering.Answer{}, clustering.Answer{Labels: []int{}}, true},
		"nil and empty families":     {[]set(nil), []set{}, true},
		"empty sets":                 {settheory.NewSet(3), settheory.NewSet(3), true},
		"an empty and a full one":    {[]int{}, []int{0}, false},
		"one more empty partition":   {[]settheory.Partition{{}}, []settheory.Partition{{}, {}}, false},
	} {
		for _, beside := range []cmp.Option{nil, cmpopts.EquateEmpty(), cmpopts.EquateApprox(0, 1e-9)} {
			if diff := cmp.Diff(c.x, c.y, options, beside); (diff == "") != c.equal {
				t.Errorf("%s beside %v: the diff is %q", name, beside, diff)
			}
		}
	}
	if diff := cmp.Diff(a, b, options); !strings.Contains(diff, "69,") {
		t.Errorf("the diff does not list the member:\n%s", diff)
	}
}
