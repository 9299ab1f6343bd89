package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/symsub/symsub/clustering/placement"
	"github.com/symsub/symsub/cutfunc/graphio"
	"github.com/symsub/symsub/internal/report"
	"github.com/symsub/symsub/internal/textio"
)

// The vertex attributes that are rules of a placement, besides its groups and terminals.
const (
	apartAttribute   = "apart"
	isolateAttribute = "isolate"
	pinAttribute     = "pin"
	needsAttribute   = "needs"
)

var ruleAttributes = []string{apartAttribute, isolateAttribute, pinAttribute, needsAttribute}

// rules is the flags that add to the rules in the vertices' attributes.
type rules struct {
	apart, isolate, pins []string
	ignored              []string
}

func (r *rules) define(flags *pflag.FlagSet) {
	flags.StringArrayVar(&r.apart, "apart", nil, "put `a,b` on different hosts; repeat it for more groups")
	flags.StringArrayVar(&r.isolate, "isolate", nil, "let each of `a,b` share a host only with its --together group")
	flags.StringArrayVar(&r.pins, "pin", nil, "put a on a host, as in `a=HOST`; repeat it for more")
	flags.StringSliceVar(&r.ignored, "ignore-attr", nil,
		"take no rule from the vertex attributes `a,b`, such as pin or needs")
}

func (r *rules) ignores(attribute string) bool {
	return slices.ContainsFunc(r.ignored, func(name string) bool { return textio.Key(name) == textio.Key(attribute) })
}

// attributes asks the reader for the attributes that are rules.
func (r *rules) attributes() (options []graphio.Option) {
	kinds := map[string]graphio.AttributeKind{
		apartAttribute: graphio.Groups, isolateAttribute: graphio.Marks,
		pinAttribute: graphio.Labels, needsAttribute: graphio.Labels,
	}
	for _, name := range ruleAttributes {
		if !r.ignores(name) {
			options = append(options, graphio.WithAttribute(name, kinds[name]))
		}
	}
	return options
}

// addTo gives a problem that has its hosts the rules of the attributes and of the flags.
func (r *rules) addTo(p *placement.Problem, in instance, j *job) error {
	if err := r.checkUnread(in, j); err != nil {
		return err
	}
	return cmp.Or(r.addApart(p, in), r.addIsolated(p, in), r.addPins(p, in, j.run), addNeeds(p, in))
}

// checkUnread keeps a mistyped or forgotten attribute from dropping its rule without a word.
func (r *rules) checkUnread(in instance, j *job) error {
	unread := slices.DeleteFunc(slices.Clone(in.unread), r.ignores)
	optional := slices.Concat(ruleAttributes, j.absentRules(in))
	if err := refuseSlips(unread, optional, in.attributes); err != nil {
		return fmt.Errorf("the vertex attribute %w, or pass it to --ignore-attr", err)
	}
	if j.input.nodes == "" {
		unread = likeRules(unread, slices.Concat(optional, ruleSynonyms))
	}
	if len(unread) > 0 {
		j.note("no rule or resource reads the vertices' " + quoteAll(unread))
	}
	return nil
}

// ruleSynonyms are what other schedulers call such rules.
var ruleSynonyms = []string{"affinity", "antiaffinity", "colocate", "colocation", "nodeselector", "pinned", "isolated"}

// absentRules lists the rules of every command that the input has none of.
func (j *job) absentRules(in instance) (names []string) {
	if len(in.together) == 0 && j.input.togetherAttr == "" {
		names = append(names, "together")
	}
	if len(in.terminals) == 0 && j.input.terminalAttr == "" {
		names = append(names, "terminal")
	}
	return names
}

// likeRules returns the attributes that are named as one of the rules, or nearly, at any depth of JSON.
func likeRules(attributes, rules []string) []string {
	return slices.DeleteFunc(slices.Clone(attributes), func(path string) bool {
		name := path[strings.LastIndexByte(path, '.')+1:]
		isLike := func(rule string) bool { return textio.Key(name) == rule || isSlip(name, rule) }
		return !slices.ContainsFunc(rules, isLike)
	})
}

// noteIdleRules names what the vertices have that a command without hosts makes no use of.
func (j *job) noteIdleRules(in instance) {
	ofHosts := likeRules(in.unread, ruleAttributes)
	if len(ofHosts) > 0 {
		j.note(fmt.Sprintf("ignored the vertices' %s: rules for hosts hold only in 'symsub place' and 'check --hosts'",
			quoteAll(ofHosts)))
	}
	others := slices.DeleteFunc(slices.Clone(in.unread),
		func(name string) bool { return slices.Contains(ofHosts, name) || textio.Key(name) == "label" })
	if j.input.nodes == "" {
		others = likeRules(others, slices.Concat(j.absentRules(in), ruleSynonyms))
	}
	if len(others) > 0 {
		j.note(fmt.Sprintf("nothing reads the vertices' %s (--vertex-weight, --terminal-attr and --together-attr can)",
			quoteAll(others)))
	}
}

func (r *rules) addApart(p *placement.Problem, in instance) error {
	p.Apart = in.attributes[apartAttribute].Groups
	if len(in.terminals) > 1 {
		p.Apart = append(p.Apart, in.terminals)
	}
	groups, err := findGroups("--apart", r.apart, in.names)
	p.Apart = append(p.Apart, groups...)
	return err
}

func (r *rules) addIsolated(p *placement.Problem, in instance) (err error) {
	p.Isolated, err = addVertices(in.attributes[isolateAttribute].Marked, "--isolate", r.isolate, in.names)
	return err
}

// addPins lets a flag replace the pin in a vertex's attribute.
func (r *rules) addPins(p *placement.Problem, in instance, run *run) error {
	hosts := hostNames(p.Hosts)
	p.Pins = map[int]string{}
	for _, pin := range r.pins {
		vertices, host, err := parsePin(pin, in.names, hosts)
		if err != nil {
			return fmt.Errorf("--pin %s: %w", pin, err)
		}
		for _, v := range vertices {
			if other, pinned := p.Pins[v]; pinned && other != host {
				return fmt.Errorf("--pin %s: %s is also pinned to %s",
					pin, textio.Quote(in.names.At(v)), textio.Quote(other))
			}
			p.Pins[v] = host
		}
	}
	var free []string
	for v, name := range in.attributes[pinAttribute].Text {
		if name == "" {
			continue
		}
		h, ok := findHost(name, hosts)
		if !ok && isNoPin(name) {
			free = append(free, name)
			continue
		}
		vertex := textio.Quote(in.names.At(v))
		if host, pinned := p.Pins[v]; pinned {
			if host != name {
				run.note(fmt.Sprintf("--pin replaces the pin of %s to %s", vertex, textio.Quote(name)))
			}
			continue
		}
		if !ok {
			advice := suggest(name, hosts)
			if len(splitTags(name)) > 1 || strings.HasSuffix(name, "]") {
				advice = `: a pin names one host, and a tag with "needs" allows several`
			}
			return fmt.Errorf("%s is pinned to %s, but there is no such host%s", vertex, textio.Quote(name), advice)
		}
		p.Pins[v] = hosts.At(h)
	}
	if len(free) > 0 {
		run.note(fmt.Sprintf("left free %s whose pin is %s, as an empty one is",
			report.Count(len(free), "vertex", "vertices"), textio.Quote(free[0])))
	}
	return nil
}

// isNoPin reports whether a pin is the -1 of hMETIS, or a word for a missing value.
func isNoPin(pin string) bool {
	number, _ := textio.ParseNumber(pin, '.')
	return number == -1 || textio.IsMissing(pin)
}

// parsePin reads a,b=HOST. Names may hold "=" too, so it takes the last one after which a host's name stands.
func parsePin(pin string, names, hosts graphio.Names) (vertices []int, host string, err error) {
	last := strings.LastIndex(pin, "=")
	if last <= 0 {
		return nil, "", fmt.Errorf("name a vertex and its host, as in --pin a=%s", hosts.At(0))
	}
	for at := last; at > 0; at = strings.LastIndex(pin[:at], "=") {
		if h, ok := findHost(strings.TrimSpace(pin[at+1:]), hosts); ok {
			vertices, err = findVertices(pin[:at], names)
			return vertices, hosts.At(h), err
		}
	}
	return nil, "", fmt.Errorf("there is no host named %s%s", textio.Quote(pin[last+1:]), suggest(pin[last+1:], hosts))
}

// addNeeds takes a tag that no host has for a mistake in the input, and not for proof that no placement exists.
func addNeeds(p *placement.Problem, in instance) error {
	var all []string
	for _, host := range p.Hosts {
		all = append(all, host.Tags...)
	}
	slices.Sort(all)
	tags := graphio.NewNames(slices.Compact(all))
	p.Needs = map[int][]string{}
	for v, text := range in.attributes[needsAttribute].Text {
		for _, tag := range splitTags(text) {
			if _, ok := tags.Index(tag); !ok {
				advice := cmp.Or(suggest(tag, tags),
					`: give --hosts a table with a column "tags", or use --ignore-attr needs`)
				return fmt.Errorf("%s needs the tag %s, which no host has%s",
					textio.Quote(in.names.At(v)), textio.Quote(tag), advice)
			}
			p.Needs[v] = append(p.Needs[v], tag)
		}
	}
	return nil
}
