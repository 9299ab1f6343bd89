// Package flink reads the plans and job details of Apache Flink.
package flink

import (
	"cmp"
	"errors"
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/symsub/symsub/cutfunc/graphio/internal/diag"
	"github.com/symsub/symsub/cutfunc/graphio/internal/draft"
	"github.com/symsub/symsub/cutfunc/graphio/internal/scan"
	"github.com/symsub/symsub/internal/textio"
)

// parser reads three documents of Apache Flink. The execution plan has
// "nodes" with "predecessors", the job plan has a "plan" whose nodes have
// "inputs", and the job details have that plan and "vertices" with "metrics".
type parser struct {
	scan.Literals
	// nodes holds the operators of the plan, and details the "vertices" of a job.
	nodes, details []*operator
	// isMarked is set by a key that only Flink writes, and listsEdges by one that it never does.
	isMarked, listsEdges bool
}

// operator is an operator, or a chain of them.
type operator struct {
	id draft.Reference
	// properties holds the plain values, and those under "metrics".
	properties []draft.Property
	inputs     []input
	// steps holds the operators inside an iteration.
	steps []*operator
}

type input struct {
	from       draft.Reference
	properties []draft.Property
}

func (n *operator) text(name string) string { return draft.PropertyNamed(n.properties, name) }

// planBanner stands above the execution plan in the output of "flink info" and of EXPLAIN.
var planBanner = regexp.MustCompile(`(?m)^(-+ Execution Plan -+|== Physical Execution Plan ==)\s*\{`)

// HasBanner reports whether an execution plan stands among other text.
func HasBanner(text string) bool {
	return strings.Contains(text, "Execution Plan") && planBanner.MatchString(text)
}

// Is reports whether a JSON text is a document of Flink.
func Is(text string) bool {
	if !strings.Contains(text, `"parallelism"`) {
		return false
	}
	p, err := scanDocument(text)
	return err == nil && p.isMarked && !p.listsEdges
}

// Parse reads any of the three documents.
func Parse(text string, d *draft.Draft) error {
	p, err := scanDocument(text)
	if err != nil {
		return err
	}
	if p.listsEdges {
		return diag.Newf("the JSON has a list of edges, as no plan of Flink does: %s reads it",
			diag.WithFormat.Of("JSON"))
	}
	return p.build(d)
}

func scanDocument(text string) (*parser, error) {
	p := &parser{Literals: scan.Literals{Scanner: scan.Scanner{Text: text, Line: 1}}}
	var banner []int
	if p.SkipSpace() != '{' {
		banner = planBanner.FindStringIndex(p.Rest())
	}
	if banner != nil {
		p.Advance(banner[1] - 1)
	}
	if err := p.Object(p.member); err != nil {
		return nil, err
	}
	if p.SkipSpace() != 0 && banner == nil {
		return nil, p.Expected("nothing after the JSON object")
	}
	return p, nil
}

func (p *parser) member(key string) error {
	switch {
	case key == "plan" && p.Peek() == '{':
		return p.Object(p.member)
	case key == "nodes":
		return p.nodeList(&p.nodes)
	case key == "vertices":
		return p.nodeList(&p.details)
	case key == "jid":
		p.isMarked = true
	case slices.Contains([]string{"edges", "links", "adjacency"}, textio.Key(key)):
		p.listsEdges = true
	}
	return p.SkipValue()
}

// list reads a list that may be null.
func (p *parser) list(item func() error) error {
	if strings.HasPrefix(p.Rest(), "null") {
		return p.SkipValue()
	}
	return p.Sequence('[', ']', item)
}

func (p *parser) nodeList(nodes *[]*operator) error {
	return p.list(func() (err error) {
		n := &operator{}
		*nodes = append(*nodes, n)
		n.id, err = p.record("an operator", &n.properties, func(key string) error {
			switch key {
			case "predecessors", "inputs":
				return p.list(func() error { return p.input(n) })
			case "step_function":
				return p.nodeList(&n.steps)
			case "metrics":
				return p.Object(func(name string) error { return p.plain(name, &n.properties) })
			}
			return p.SkipValue()
		})
		return err
	})
}

func (p *parser) input(n *operator) (err error) {
	var in input
	in.from, err = p.record("an input", &in.properties, func(string) error { return p.SkipValue() })
	n.inputs = append(n.inputs, in)
	return err
}

// record reads an object with an "id". Its plain values go into the list, and compound reads the others.
func (p *parser) record(what string, into *[]draft.Property, compound func(string) error) (draft.Reference, error) {
	line := p.Line
	err := p.Object(func(key string) error {
		p.isMarked = p.isMarked || key == "pact" || key == "ship_strategy"
		if c := p.Peek(); c == '[' || c == '{' {
			return compound(key)
		}
		return p.plain(key, into)
	})
	id := draft.PropertyNamed(*into, "id")
	if err == nil && id == "" {
		err = diag.Errorf(line, `%s has no "id"`, what)
	}
	return draft.Reference{ID: id, Line: line}, err
}

func (p *parser) plain(name string, properties *[]draft.Property) error {
	line := p.Line
	text, err := p.Value()
	*properties = append(*properties, draft.Property{Name: name, Text: text, Line: line})
	return err
}

// build fills the draft with a vertex for each operator and an edge for each input.
func (p *parser) build(d *draft.Draft) error {
	if len(p.nodes) == 0 {
		return errors.New(`the Flink document has no plan with "nodes": save /jobs/ID or /jobs/ID/plan of the REST API`)
	}
	nodes, err := p.withDetails(flattenIterations(p.nodes, &d.Notes))
	if err != nil {
		return err
	}
	for _, n := range nodes {
		if _, err := d.Declare(n.id.ID, n.id.Line); err != nil {
			return err
		}
		if err := n.checkParallelism(); err != nil && d.VertexWeight == "" {
			return err
		}
	}
	for v, n := range nodes {
		for _, in := range n.inputs {
			from, ok := d.IndexOf[in.from.ID]
			if !ok {
				return draft.ErrUndeclared(in.from)
			}
			d.EdgeAttrs.SetAll(d.AddEdge(from, int32(v)), in.properties)
		}
		d.VertexAttrs.SetAll(int32(v), n.properties)
	}
	d.VertexAttrs.Named("id").IsIndex = true
	d.EdgeAttrs.Named("num").IsIndex = true
	weigh(d, nodes, len(p.details) > 0)
	if d.VertexName == "" {
		d.Aliases = d.IndexOf
		d.NameByLabels(dashboardNames(nodes))
	}
	return nil
}

// withDetails adds the details to the operators of the plan, and puts those in the order of the details.
func (p *parser) withDetails(nodes []*operator) ([]*operator, error) {
	unplaced := map[string]*operator{}
	for _, n := range nodes {
		unplaced[n.id.ID] = n
	}
	var ordered []*operator
	placed := map[*operator]bool{}
	for _, detail := range p.details {
		n := unplaced[detail.id.ID]
		if n == nil {
			return nil, diag.Errorf(detail.id.Line, "vertex %s is listed twice, or is not in the plan",
				textio.Quote(detail.id.ID))
		}
		delete(unplaced, n.id.ID)
		// The details come last and so prevail: they have the parallelism that the job runs with.
		n.properties = append(n.properties, detail.properties...)
		ordered = append(ordered, n)
		placed[n] = true
	}
	return append(ordered, draft.Filter(nodes, func(n *operator) bool { return !placed[n] })...), nil
}

// flattenIterations lists the steps of each iteration after its own node. A plan has no edges between the two,
// so the iteration feeds each step that has no input, and is fed by each that no other step reads.
func flattenIterations(nodes []*operator, n *diag.Notes) (flat []*operator) {
	for _, node := range nodes {
		flat = append(flat, node)
		if len(node.steps) == 0 {
			continue
		}
		isRead := map[string]bool{}
		for _, step := range node.steps {
			for _, in := range step.inputs {
				isRead[in.from.ID] = true
			}
		}
		for _, step := range node.steps {
			if len(step.inputs) == 0 && step.text("pact") != "Data Source" {
				step.inputs = append(step.inputs, input{from: node.id})
			}
			if !isRead[step.id.ID] && step.text("pact") != "Data Sink" {
				feedback := []draft.Property{{Name: "feedback", Text: "true", Line: step.id.Line}}
				node.inputs = append(node.inputs, input{step.id, feedback})
			}
		}
		n.Count(len(node.steps), "step",
			"flattened %s of iteration %s, and joined it to the first and the last", textio.Quote(node.id.ID))
		flat = append(flat, flattenIterations(node.steps, n)...)
	}
	return flat
}

// dashboardNames returns the names that Flink's dashboard shows, with the id after any that is repeated.
func dashboardNames(nodes []*operator) []string {
	names, uses := make([]string, len(nodes)), map[string]int{}
	for v, n := range nodes {
		kind := n.text("type")
		if strings.ToLower(kind) == kind && n.text("contents") != "" {
			kind = n.text("contents") // the type of a batch operator is only "source", "pact" or the like
		}
		names[v] = cmp.Or(n.text("name"), kind, chainName(n.text("description")), n.text("contents"), n.id.ID)
		uses[names[v]]++
	}
	for v, n := range nodes {
		if uses[names[v]] > 1 {
			names[v] += " #" + n.id.ID
		}
	}
	return names
}

// sqlOperator matches "[9]:Join(joinType=...)", which the dashboard calls "Join[9]".
var sqlOperator = regexp.MustCompile(`^(\[\d+\]):(\w+)(\(.*)?$`)

// chainName turns a job plan's description, a tree drawn in HTML, into "Map -> Sink".
func chainName(description string) string {
	var operators []string
	for line := range strings.SplitSeq(description, "<br/>") {
		line = strings.TrimLeft(html.UnescapeString(line), " :+-")
		if line != "" {
			operators = append(operators, sqlOperator.ReplaceAllString(line, "$2$1"))
		}
	}
	return strings.Join(operators, " -> ")
}
