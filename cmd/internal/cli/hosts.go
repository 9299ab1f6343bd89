package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/quantity"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/textio"
)

// maxHosts keeps a slip in a count from taking all the memory there is.
const maxHosts = 100_000

// The columns of a hosts table, besides its names and resources.
const (
	budgetColumn    = "budget"
	edgeScaleColumn = "edge_scale"
	tagsColumn      = "tags"
	countColumn     = "count"
)

var hostColumns = []string{budgetColumn, edgeScaleColumn, tagsColumn, countColumn}

// hostDefaults is what the flags say of every host that does not say otherwise.
type hostDefaults struct {
	budget, edgeScale float64
	hasBudget         bool
	resources         []resource
}

func (d hostDefaults) host(name string) placement.Host {
	host := placement.Host{
		Name: name, Budget: d.budget, BoundaryScale: d.edgeScale, WeightOnly: d.edgeScale == 0,
		Capacity: map[string]float64{},
	}
	for _, r := range d.resources {
		if r.hasLimit {
			host.Capacity[r.name] = r.limit
		}
	}
	return host
}

// equalHosts returns so many hosts, named from 0.
func (d hostDefaults) equalHosts(count int) []placement.Host {
	hosts := slices.Repeat([]placement.Host{d.host("")}, count)
	for h := range hosts {
		hosts[h].Name = strconv.Itoa(h)
	}
	return hosts
}

// hostTable is a table of hosts as it was read.
type hostTable struct {
	graphio.Records
	hostDefaults
	path string
}

// readHosts reads a table of hosts from a file, or from standard input for "-", and adds its notes to the run's.
func (h *hosting) readHosts(ctx context.Context, j *job, in instance, defaults hostDefaults) ([]placement.Host, error) {
	path := h.hosts
	table := hostTable{hostDefaults: defaults, path: path}
	if path == "-" {
		table.path = standardInput
	}
	options := []graphio.Option{
		graphio.WithFileName(table.path), graphio.WithEncoding(j.input.encoding.value),
		graphio.WithDecimal(j.input.decimal.value), graphio.WithVertexID(h.hostName), inHostFlags,
		graphio.WithAttribute(budgetColumn, graphio.Amounts), graphio.WithAttribute(edgeScaleColumn, graphio.Amounts),
		graphio.WithAttribute(countColumn, graphio.Amounts), graphio.WithAttribute(tagsColumn, graphio.Labels),
	}
	for _, r := range defaults.resources {
		options = append(options, graphio.WithAttribute(r.name, graphio.Amounts))
	}
	records, err := step(ctx, j.run, "reading", func(*progressLine) (graphio.Records, error) {
		return abandonable(ctx, func() (graphio.Records, error) {
			if path == "-" {
				return graphio.ReadRecords(j.in, "host", options...)
			}
			file, err := os.Open(path)
			if err != nil {
				return graphio.Records{}, fmt.Errorf("--hosts takes a number of hosts or a table of them: %w", err)
			}
			defer file.Close()
			return graphio.ReadRecords(file, "host", options...)
		})
	})
	if err != nil {
		return nil, err
	}
	table.Records = records
	if err := table.checkColumns(); err != nil {
		return nil, fmt.Errorf("%s: %w", table.path, err)
	}
	for _, note := range table.Notes {
		j.note(table.path + ": " + note)
	}
	if len(table.Unread) > 0 {
		j.note(fmt.Sprintf("ignored %s in %s (--resource makes a column a limit)", quoteAll(table.Unread), table.path))
	}
	if err := table.convert(j.run, in, j.measures.minimize.value == report.MinimizeLoad); err != nil {
		return nil, fmt.Errorf("%s: %w", table.path, err)
	}
	return table.hosts()
}

// inHostFlags is inFlags for a table of hosts.
var inHostFlags = graphio.WithSettingNames(func(s graphio.Setting) string {
	if s.Option == "WithVertexID" {
		return "--host-name"
	}
	return flagOf(s)
})

// convert puts each limit in the unit of what the vertices take. A budget that only measures speed may be in any unit.
func (t hostTable) convert(r *run, in instance, budgetIsSpeed bool) error {
	for _, column := range []string{countColumn, edgeScaleColumn} {
		if values := t.Attributes[column]; len(amountsOf("", values).cellUnits) > 0 &&
			!quantity.Named(values.Unit).IsMultiplier() && !quantity.Named(values.Unit).IsCount() {
			return fmt.Errorf("%q takes plain numbers, and not amounts in %s", column, describeUnit(values.Unit))
		}
	}
	if budgets, ok := t.Attributes[budgetColumn]; ok {
		weights := amountsIn{title: "the vertex weights", unit: in.weightUnit}
		limits := amountsIn{title: "the budgets", unit: budgets.Unit, values: budgets.Amounts}
		converted, err := r.reconcile(weights, limits)
		if err != nil && !budgetIsSpeed {
			return err
		} else if err != nil {
			r.note(fmt.Sprintf("a load is a weight in %s over a budget in %s",
				describeUnit(weights.unit), describeUnit(budgets.Unit)))
		}
		copy(budgets.Amounts, converted)
	}
	for _, resource := range t.resources {
		limits, ok := t.Attributes[resource.name]
		if !ok {
			continue
		}
		demands := amountsOf("the vertices' "+resource.name, in.attributes[resource.name])
		converted, err := r.reconcile(demands, amountsOf("the hosts' "+resource.name, limits))
		if err != nil {
			return err
		}
		copy(limits.Amounts, converted)
	}
	return nil
}

func (t hostTable) checkColumns() error {
	if err := refuseSlips(t.Unread, hostColumns, t.Attributes); err != nil {
		return err
	}
	if _, ok := t.Attributes[budgetColumn]; !ok && !t.hasBudget {
		return fmt.Errorf("there is no column %q%s: add it, or give every host the same with --budget",
			budgetColumn, offerAttributes(budgetColumn, t.Unread))
	}
	for _, r := range t.resources {
		if _, ok := t.Attributes[r.name]; !ok && !r.hasLimit {
			return fmt.Errorf("there is no column for --resource %s%s", r.name, offerAttributes(r.name, t.Unread))
		}
	}
	return nil
}

// amount returns a cell's number, and false if the cell or its whole column is empty.
func (t hostTable) amount(column string, row int) (float64, bool) {
	values, ok := t.Attributes[column]
	if !ok || values.Text[row] == "" {
		return 0, false
	}
	return values.Amounts[row], true
}

// hosts gives a row with a count above 1 so many hosts, named NAME-1, NAME-2 and so on.
func (t hostTable) hosts() (hosts []placement.Host, err error) {
	lineOf := map[string]int{}
	for row, line := range t.Lines {
		host, count, err := t.row(row)
		if err == nil && len(hosts)+count > maxHosts {
			err = fmt.Errorf("there are more than the limit of %d hosts", maxHosts)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", t.path, line, err)
		}
		for serial := 1; serial <= count; serial++ {
			if count > 1 {
				host.Name = fmt.Sprintf("%s-%d", t.Names.At(row), serial)
			}
			if earlier, taken := lineOf[host.Name]; taken {
				return nil, fmt.Errorf("%s:%d: line %d also makes a host named %s",
					t.path, line, earlier, textio.Quote(host.Name))
			}
			lineOf[host.Name] = line
			hosts = append(hosts, host)
		}
	}
	if len(hosts) == 0 {
		return nil, errors.New(t.path + ": every count is 0, so there are no hosts")
	}
	return hosts, nil
}

func (t hostTable) row(row int) (host placement.Host, count int, err error) {
	own, name := t.hostDefaults, t.Names.At(row)
	if budget, ok := t.amount(budgetColumn, row); ok {
		own.budget, own.hasBudget = budget, true
	}
	if scale, ok := t.amount(edgeScaleColumn, row); ok {
		own.edgeScale = scale
	}
	copies, ok := t.amount(countColumn, row)
	if !ok {
		copies = 1
	}
	// A row that lists its hosts may count them too.
	first, _ := slices.BinarySearch(t.Lines, t.Lines[row])
	end, _ := slices.BinarySearch(t.Lines, t.Lines[row]+1)
	if listed := end - first; listed > 1 && copies > 1 {
		if copies != float64(listed) {
			return host, 0, fmt.Errorf("the row lists %d hosts, but its count is %v", listed, copies)
		}
		copies = 1
	}
	count = int(min(copies, maxHosts+1))
	switch {
	case copies <= maxHosts && copies != float64(count):
		return host, 0, fmt.Errorf("the count of host %s is %v, and not a whole number", textio.Quote(name), copies)
	case count > 0 && !own.hasBudget:
		return host, 0, fmt.Errorf("host %s has no budget", textio.Quote(name))
	case count > 0 && own.budget == 0:
		return host, 0, fmt.Errorf("host %s has a budget of 0: to leave it out, remove its row or give it a count of 0",
			textio.Quote(name))
	}
	host = own.host(name)
	for _, r := range t.resources {
		if limit, ok := t.amount(r.name, row); ok {
			host.Capacity[r.name] = limit
		}
	}
	if tags, ok := t.Attributes[tagsColumn]; ok {
		host.Tags = splitTags(tags.Text[row])
	}
	return host, count, nil
}

func splitTags(text string) []string {
	isSeparator := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(",;|", r) }
	if textio.IsBracketed(text) {
		text = strings.Join(textio.SplitList(text), " ")
	}
	return strings.FieldsFunc(norm.NFC.String(text), isSeparator)
}

func hostNames(hosts []placement.Host) graphio.Names {
	names := make([]string, len(hosts))
	for h, host := range hosts {
		names[h] = host.Name
	}
	return graphio.NewNames(names)
}
