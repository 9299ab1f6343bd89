package report

import (
	"context"
	"encoding/json"
	"html"
	"math"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

// inspector loads each report into a frame and prints what the browser made of it.
const inspector = `<!DOCTYPE html><meta charset="utf-8"><pre id="findings"></pre><script>
const findings = [];
for (const report of REPORTS) {
	const page = document.body.appendChild(document.createElement("iframe")).contentDocument;
	page.defaultView.frameElement.width = 1200;
	page.write(report);
	page.close();
	const all = selector => [...page.querySelectorAll(selector)], box = element => element.getBoundingClientRect();
	const along = (bar, part) => box(bar.querySelector(part)).width / (box(bar.querySelector(".limit")).left - box(bar).left);
	findings.push({
		Active: all("script, img, link, iframe, object, a, [src], [href]").length,
		Pictures: all("figure svg").filter(svg => box(svg).width > 100 && box(svg).height > 30).length,
		Members: all("details li").map(item => item.textContent),
		Bars: all(".loads .bar").map(bar => [along(bar, ".weight"), along(bar, ".boundary")]),
		CutEdges: all("td.names").length,
		TooWide: page.documentElement.scrollWidth > 1200,
	});
}
document.getElementById("findings").textContent = JSON.stringify(findings);
</script>`

type finding struct {
	Active, Pictures, CutEdges int
	Members                    []string
	Bars                       [][2]float64
	TooWide                    bool
}

func inspect(t *testing.T, reports []string) (findings []finding) {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("needs chromium")
	}
	quoted, err := json.Marshal(reports)
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	file := filepath.Join(folder, "inspector.html")
	if err := os.WriteFile(file, []byte(strings.Replace(inspector, "REPORTS", string(quoted), 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir=" + filepath.Join(folder, "profile"), "--dump-dom",
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	page, err := exec.CommandContext(ctx, chromium, append(args, (&url.URL{Scheme: "file", Path: filepath.ToSlash(file)}).String())...).Output()
	match := regexp.MustCompile(`<pre id="findings">([^<]+)</pre>`).FindSubmatch(page)
	if err != nil || match == nil {
		t.Fatalf("chromium: %v\n%.500s", err, page)
	}
	if err := json.Unmarshal([]byte(html.UnescapeString(string(match[1]))), &findings); err != nil || len(findings) != len(reports) {
		t.Fatalf("%d findings: %v", len(findings), err)
	}
	return findings
}

func TestReportsInABrowser(t *testing.T) {
	small, big := awkward(t), large(t, 400, 20)
	small.Budget = 9 // so that some bars run past it
	clusterings, pictures, cutEdges := []Clustering{small, big}, []int{1, 2}, []int{5, maxHeaviest}
	for i, found := range inspect(t, []string{render(t, small.WriteHTML), render(t, big.WriteHTML)}) {
		c := clusterings[i]
		if found.Active > 0 || found.TooWide || found.Pictures != pictures[i] || found.CutEdges != cutEdges[i] || len(found.Bars) != len(c.Clusters) {
			t.Fatalf("report %d: %+v", i, found)
		}
		for v := range c.Len {
			if name := printable(c.Name(v)); !slices.Contains(found.Members, name) && !slices.Contains(found.Members, name+" (terminal)") {
				t.Errorf("report %d does not show %s", i, name)
			}
		}
		for k, bar := range found.Bars {
			if cluster := c.Clusters[k]; math.Abs(bar[0]-cluster.Weight/c.Budget)+math.Abs(bar[1]-cluster.Boundary/c.Budget) > 0.01 {
				t.Errorf("report %d: the bar of %+v is %v of the budget %v", i, cluster, bar, c.Budget)
			}
		}
	}
}
