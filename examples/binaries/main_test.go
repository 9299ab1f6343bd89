package main

import (
	"errors"
	"strings"
	"testing"

	"github.com/symsub/symsub/clustering/placement"
)

func TestSharedPackagesAreCountedOnce(t *testing.T) {
	packages := []goPackage{
		{ImportPath: "tls", kB: 60, DepOnly: true},
		{ImportPath: "sql", kB: 70, DepOnly: true},
		{ImportPath: "api", kB: 10, Deps: []string{"tls"}},
		{ImportPath: "backup", kB: 10, Deps: []string{"sql"}},
		{ImportPath: "proxy", kB: 20, Deps: []string{"tls"}},
		{ImportPath: "migrate", kB: 15, Deps: []string{"sql"}},
	}
	var out strings.Builder
	if err := split(t.Context(), &out, packages, 100); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"4 packages in 2 binaries (at least 2), which link 185 kB", "90 kB  api proxy\n", "95 kB  backup migrate\n"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("the output lacks %q:\n%s", want, &out)
		}
	}
	if err := split(t.Context(), &out, packages, 84); !errors.Is(err, placement.ErrInfeasible) {
		t.Errorf("migrate links 85 kB alone, but a cap of 84 gave %v", err)
	}
}

func TestListsAPackageWithWhatItNeeds(t *testing.T) {
	packages, err := list(t.Context(), []string{"unicode/utf16", "sort"})
	if err != nil {
		t.Fatal(err)
	}
	wanted := 0
	for _, p := range packages {
		if !p.DepOnly && p.kB > 1 {
			wanted++
		}
	}
	if wanted != 2 || len(packages) <= 2 {
		t.Errorf("got %d packages, of which %d were asked for and have a size", len(packages), wanted)
	}
}
