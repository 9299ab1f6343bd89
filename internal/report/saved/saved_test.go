package saved_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/report/saved"
	"github.com/symsub/symsub/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

var (
	sampleNames  = graphio.NewNames([]string{"source", "=SUM(A1)", `say "hi", twice`, "two\nlines", "café", "'-1"})
	sampleLabels = []int{0, 0, 1, 1, 2, 0}
	abc          = graphio.NewNames([]string{"a", "b", "7"})
)

func samples(tb testing.TB) map[string][]byte {
	tb.Helper()
	paths, err := filepath.Glob("testdata/v*/clustering.*")
	if err != nil || len(paths) < 3*saved.Version {
		tb.Fatalf("each version needs a sample of each format: found %q, %v", paths, err)
	}
	contents := map[string][]byte{}
	for _, path := range paths {
		if contents[path], err = os.ReadFile(path); err != nil {
			tb.Fatal(err)
		}
	}
	return contents
}

// The samples were written by the release that brought in their version. Never change them.
func TestReadsEverySavedVersion(t *testing.T) {
	for path, content := range samples(t) {
		utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(content)
		if err != nil {
			t.Fatal(err)
		}
		for variant, data := range map[string][]byte{
			"as written": content,
			"BOM":        append([]byte("\uFEFF"), content...),
			"CRLF":       bytes.ReplaceAll(content, []byte("\n"), []byte("\r\n")),
			"decomposed": norm.NFD.Bytes(content),
			"UTF-16":     utf16,
		} {
			if labels, err := saved.Read(bytes.NewReader(data), sampleNames); err != nil ||
				!slices.Equal(labels, sampleLabels) {
				t.Errorf("%s, %s: got %v, %v", path, variant, labels, err)
			}
		}
	}
}

func TestReadsWhatPeopleAndOtherProgramsWrite(t *testing.T) {
	for content, want := range map[string][]int{
		"3\n0\n3":                     {3, 0, 3},
		"% by hand\n1\n\n0\n1\n\n":    {1, 0, 1},
		"1.0e+00\n0.0\n1.000\n":       {1, 0, 1},
		"name,cluster\n7,1\na,0\nb,2": {0, 2, 1},
		"Placement for May;;\n;;\nNote;CLUSTER;Name\nx;1;a\n;;\n;0,0;b\ny;1;7\n": {1, 0, 1},
		"node\thost\na\tnorth\nb\tsouth\n7\tnorth\n":                             {0, 1, 0},
		`{"clusters": [{"members": ["b", 7]}, {"members": ["a"]}]}`:              {1, 0, 0},
		`{"version": 1, "value": 2, "parts": [["a"], ["b", "7"]]}`:               {0, 1, 1},
	} {
		if labels, err := saved.Read(strings.NewReader(content), abc); err != nil || !slices.Equal(labels, want) {
			t.Errorf("%q: got %v, %v; want %v", content, labels, err, want)
		}
	}
}

func TestNamesTheCauseOfARefusal(t *testing.T) {
	for content, want := range map[string]string{
		"":                                         "empty",
		"0\n1\n":                                   "2 cluster numbers, but the input has 3",
		"0\n1\n1\n1\n":                             "4 cluster numbers",
		"0\n-1\n1\n":                               `line 2: "-1" is not a cluster number`,
		"0\n0.5\n1\n":                              `"0.5" is not`,
		"0\nNaN\n1\n":                              `"NaN" is not`,
		"name,cluster\na,0\nc,1\n7,1":              `line 3: the input has no vertex named "c"`,
		"name,cluster\na,0\na,1\n7,1":              `line 3: vertex "a" is listed twice`,
		"name,cluster\na,0\n7,1":                   `vertex "b" is in no cluster`,
		"name,cluster\na,0\nb,\n7,1":               `line 3: the row "b," has no cluster`,
		"name,cluster\na,0\nb,n/a\n7,1":            `line 3: "n/a" is not a cluster number`,
		"name,cluster\na,n/a\nb,0\n7,1":            `line 2: "n/a" is not a cluster number`,
		"<!DOCTYPE html>":                          "--format json, csv or part",
		`{"version": 2, "clusters": 5}`:            "version 2, from a newer symsub",
		`{"version": "x"}`:                         "not a whole number",
		`{"nodes": [], "edges": []}`:               "not a clustering",
		"{\n\"clusters\": [\n}":                    "line 3",
		`{"clusters": [{"members": [null]}]}`:      "not a name",
		`{"clusters": [3]}`:                        `"clusters" holds an unexpected number`,
		`{"status": "infeasible", "clusters": []}`: "infeasible run",
	} {
		if _, err := saved.Read(strings.NewReader(content), abc); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestAStartMayDifferFromTheInput(t *testing.T) {
	numbered := graphio.NumberedNames(3)
	for _, c := range []struct {
		names   graphio.Names
		content string
		want    saved.Clustering
		refusal string
	}{
		{abc, "name,cluster\nb,4\nc,4\na,\n", saved.Clustering{Labels: []int{-1, 4, -1}, Removed: []string{"c"}}, ""},
		{
			abc, `{"hosts": [{"name": "x", "members": []}, {"name": "y", "members": ["a", "a "]}]}`,
			saved.Clustering{Labels: []int{1, -1, -1}, Names: []string{"x", "y"}, Removed: []string{"a "}}, "",
		},
		{numbered, "1\n0\n", saved.Clustering{Labels: []int{1, 0, -1}}, ""},
		{numbered, "1\n0\n0\n2\n", saved.Clustering{Labels: []int{1, 0, 0}, Removed: []string{"4"}}, ""},
		{names: abc, content: "1\n0\n", refusal: "cannot say which came or went"},
		{names: abc, content: "name,cluster\nx,0\n", refusal: "none of its vertices is in the input"},
		{names: abc, content: "name,cluster\n", refusal: "lists no vertices"},
		{names: abc, content: "name,cluster\na,0\na,1\n", refusal: "listed twice"},
		{names: abc, content: `{"hosts": [{"name": "x"}, {"name": "x"}]}`, refusal: `are named "x"`},
	} {
		got, err := saved.Reader{Vertices: c.names, Start: true}.Read(strings.NewReader(c.content))
		if c.refusal != "" {
			if err == nil || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("%q: got %v, want %q", c.content, err, c.refusal)
			}
		} else if diff := cmp.Diff(c.want, got); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", c.content, err, diff)
		}
	}
}

func TestHostsKeepNamesThatLookLikeNumbers(t *testing.T) {
	got, err := saved.Reader{Vertices: abc, Hosts: true}.Read(strings.NewReader("name,host\na,01\nb,'-x\n7,1\n"))
	if diff := cmp.Diff(saved.Clustering{Labels: []int{0, 1, 2}, Names: []string{"01", "-x", "1"}}, got); err != nil ||
		diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func awkwardNames() *rapid.Generator[[]string] {
	name := rapid.StringOfN(rapid.SampledFrom([]rune("ab1=+-@'\",;|#%{< \t\r\n\x00\x1b\u009b\u00a0\ufeffé")), 0, 4, -1)
	return rapid.SliceOfNDistinct(name, 1, 8, rapid.ID)
}

var formula = regexp.MustCompile(`^"? *[=+@\t\r-]`)

func TestCSVRoundTripsAnyNames(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		names, file := awkwardNames().Draw(t, "names"), "name,cluster\n"
		want := rapid.SliceOfN(rapid.IntRange(0, 3), len(names), len(names)).Draw(t, "labels")
		for v, name := range names {
			cell := saved.Cell(name)
			if formula.MatchString(cell) {
				t.Fatalf("a spreadsheet would take %q for a formula", cell)
			}
			if strings.ContainsAny(cell, "\x00\x1b\u009b") {
				t.Fatalf("a terminal would act on %q", cell)
			}
			file += fmt.Sprintf("%s,%d\n", cell, want[v])
		}
		got, err := saved.Read(strings.NewReader(file), graphio.NewNames(names))
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Fatalf("%q: %v\n%s", file, err, diff)
		}
	})
}

func FuzzRead(f *testing.F) {
	for _, content := range samples(f) {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		labels, err := saved.Read(bytes.NewReader(data), sampleNames)
		if err == nil && (len(labels) != sampleNames.Len() || slices.Min(labels) < 0) {
			t.Fatalf("read %v", labels)
		}
	})
}
