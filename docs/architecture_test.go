package docs_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/symsub/symsub/"

// layers is the order of architecture.md: a package depends only on those before it.
var layers = []string{
	"settheory", "submodular", "oracle", "queyranne", "cutfunc", "cutfunc/graphio", "clustering/measure",
	"clustering", "clustering/racke", "clustering/placement", "clustering/instances", "clustering/report", "proptest",
}

// stages is the same order for the packages in clustering/internal.
var stages = []string{
	"tally", "model", "work", "ideals", "criteria", "region", "parts", "blackbox", "reduce", "feasible", "packing",
	"multilevel", "oraclesearch", "engine", "lp", "bound", "exact",
}

// dependencies maps each package of the module to all that it links, directly or not.
func dependencies(t *testing.T) map[string][]string { return list(t, "Deps") }

func list(t *testing.T, field string) map[string][]string {
	t.Helper()
	format := `{{.ImportPath}} {{join .` + field + ` " "}}`
	listing, err := exec.CommandContext(t.Context(), "go", "list", "-f", format, module+"...").Output()
	if err != nil {
		t.Fatalf("go list: %v", err)
	}
	links := map[string][]string{}
	for line := range strings.Lines(strings.ReplaceAll(string(listing), module, "")) {
		fields := strings.Fields(line)
		links[fields[0]] = fields[1:]
	}
	return links
}

// ownerOf returns the folder that holds a package's internal folder, or else the package
// itself. The owner of a shared package, in the top internal folder, is "".
func ownerOf(path string) string {
	// The reports stand above the solvers, as the command does.
	if strings.HasPrefix(path, "cmd/") || strings.HasPrefix(path, "internal/report") {
		return "cmd"
	}
	if strings.HasPrefix(path, "internal/") {
		return ""
	}
	owner, _, _ := strings.Cut(path, "/internal/")
	return owner
}

// stageOf returns the place of a package in stages, or -1.
func stageOf(path string) int {
	rest, inside := strings.CutPrefix(path, "clustering/internal/")
	if stage, _, _ := strings.Cut(rest, "/"); inside {
		return slices.Index(stages, stage)
	}
	return -1
}

func TestImportsRunOneWay(t *testing.T) {
	links := dependencies(t)
	for _, layer := range layers {
		if links[layer] == nil {
			t.Errorf("there is no package %s", layer)
		}
	}
	for path, linked := range links {
		owner := ownerOf(path)
		if top, _, _ := strings.Cut(path, "/"); owner == "cmd" || top == "docs" || top == "examples" {
			continue
		}
		// A public package may use its own internals, and they only what comes before it.
		limit := slices.Index(layers, owner)
		switch {
		case owner == "":
			limit = slices.Index(layers, "submodular") + 1
		case limit < 0 || owner == "clustering" && path != owner && stageOf(path) < 0:
			t.Errorf("%s has no place in the order", path)
		}
		for _, other := range linked {
			if slices.Index(layers, other) >= limit || stageOf(path) >= 0 && stageOf(other) > stageOf(path) {
				t.Errorf("%s depends on %s", path, other)
			}
		}
	}
}

func TestSharedPackagesHaveSeveralOwners(t *testing.T) {
	imports := list(t, "Imports")
	users := map[string]map[string]bool{}
	var use func(owner, path string)
	use = func(owner, path string) {
		for _, other := range imports[path] {
			if _, ours := imports[other]; !ours || ownerOf(other) != "" {
				continue
			}
			if users[other] == nil {
				users[other] = map[string]bool{}
			}
			users[other][owner] = true
			use(owner, other)
		}
	}
	for path := range imports {
		if owner := ownerOf(path); owner != "" {
			use(owner, path)
		}
	}
	for path := range imports {
		// Only tests import testenv.
		if ownerOf(path) == "" && path != "internal/testenv" && len(users[path]) < 2 {
			t.Errorf("%s belongs under its only owner, %v", path, users[path])
		}
	}
}

func TestAlgorithmsLinkNoCommandLineOrTestLibrary(t *testing.T) {
	links := dependencies(t)
	barred := []string{"testing", "pgregory.net/rapid", "github.com/google/go-cmp", "github.com/rogpeppe", "github.com/spf13", "golang.org/x/term", "internal/cli"}
	for _, layer := range layers[:slices.Index(layers, "proptest")] {
		for _, linked := range links[layer] {
			if slices.ContainsFunc(barred, func(prefix string) bool { return strings.HasPrefix(linked, prefix) }) {
				t.Errorf("%s links %s", layer, linked)
			}
		}
	}
}
