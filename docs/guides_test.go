// Package docs_test runs the code of the guides.
package docs_test

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/symsub/symsub/internal/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// fenced returns a page's code blocks in the given languages.
func fenced(t *testing.T, page, languages string) (blocks []string) {
	t.Helper()
	for _, match := range regexp.MustCompile("(?ms)^```(?:"+languages+")\n(.*?)^```$").FindAllStringSubmatch(read(t, page), -1) {
		blocks = append(blocks, match[1])
	}
	if blocks == nil {
		t.Fatalf("%s has no block of %s", page, languages)
	}
	return blocks
}

// words drops layout and comment marks, so that an example's output matches a text block.
func words(code string) string {
	return strings.Join(strings.Fields(strings.ReplaceAll(code, "//", "")), " ")
}

func TestGuidesShowTheCodeThatRuns(t *testing.T) {
	for _, guide := range []struct{ page, languages, source string }{
		{"measures.md", "go|text", "measures_test.go"},
		{"plugging-in.md", "go|text", "plugging_in_test.go"},
		{"replacing-a-stage.md", "go|text", "replacing_a_stage_test.go ../examples/compare/main.go ../examples/compare/method.go ../examples/compare/main_test.go"},
		{"pipelines.md", "go|text", "pipelines_test.go"},
		{"property-testing.md", "go|text", "property_testing_test.go"},
		{"oracle-protocol.md", "python", "../examples/shared_tables.py ../examples/split_teams.py"},
	} {
		source := ""
		for path := range strings.FieldsSeq(guide.source) {
			source += words(read(t, path))
		}
		for _, block := range fenced(t, guide.page, guide.languages) {
			if !strings.Contains(source, words(block)) {
				t.Errorf("%s shows what %s lacks:\n%s", guide.page, guide.source, block)
			}
		}
	}
}

func TestTheProtocolTranscriptIsTrue(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("needs python3")
	}
	said := map[string]string{}
	for line := range strings.Lines(fenced(t, "oracle-protocol.md", "text")[0]) {
		speaker, message, _ := strings.Cut(line, ":")
		said[speaker] += strings.TrimLeft(message, " ")
	}
	example := exec.CommandContext(t.Context(), "python3", "../examples/shared_tables.py")
	example.Stdin = strings.NewReader(said["symsub"])
	output, err := example.Output()
	pattern := strings.ReplaceAll(regexp.QuoteMeta(words(said["program"])), "…", ".*")
	if err != nil || !regexp.MustCompile("^"+pattern+"$").MatchString(words(string(output))) {
		t.Errorf("the example wrote %s: %v", output, err)
	}
}
