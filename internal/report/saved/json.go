package saved

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/symsub/symsub/internal/textio"
)

// jsonName is a name, which a person may have written as a bare number.
type jsonName string

func (n *jsonName) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		return json.Unmarshal(data, (*string)(n))
	}
	if data[0] != '-' && (data[0] < '0' || data[0] > '9') {
		return fmt.Errorf("%s is not a name", textio.Quote(string(data)))
	}
	*n = jsonName(data)
	return nil
}

// jsonCluster is a cluster or a host.
type jsonCluster struct {
	Name    *jsonName
	Members []jsonName
}

func (r Reader) parseJSON(content string) (Clustering, error) {
	clusters, err := decodeClusters(content)
	if err != nil {
		return Clustering{}, err
	}
	var members []member
	for label, cluster := range clusters {
		for _, name := range cluster.Members {
			members = append(members, member{name: string(name), label: label})
		}
	}
	if !slices.ContainsFunc(clusters, func(c jsonCluster) bool { return c.Name != nil }) {
		return r.match(members, nil)
	}
	names := make([]string, len(clusters))
	taken := map[string]bool{}
	for label, cluster := range clusters {
		names[label] = strconv.Itoa(label)
		if cluster.Name != nil {
			names[label] = string(*cluster.Name)
		}
		if taken[names[label]] {
			return Clustering{}, fmt.Errorf("two clusters or hosts are named %s", textio.Quote(names[label]))
		}
		taken[names[label]] = true
	}
	return r.match(members, names)
}

func decodeClusters(content string) ([]jsonCluster, error) {
	data := []byte(content)
	// The version comes first, as a later one may give any other key another shape.
	var head struct{ Version json.RawMessage }
	if err := json.Unmarshal(data, &head); err != nil {
		return nil, explainJSON(content, err)
	}
	if err := checkVersion(strings.Trim(string(head.Version), `"`)); err != nil {
		return nil, err
	}
	var document struct {
		Status          string
		Clusters, Hosts []jsonCluster
		Parts           [][]jsonName
	}
	if err := json.Unmarshal(data, &document); err != nil {
		return nil, explainJSON(content, err)
	}
	clusters := slices.Concat(document.Clusters, document.Hosts)
	switch {
	case document.Status == "infeasible" && len(clusters) == 0:
		return nil, errors.New("it records an infeasible run, and so holds no clustering")
	case document.Clusters == nil && document.Hosts == nil && document.Parts == nil:
		return nil, errors.New(`this JSON has no "clusters" or "hosts", so it is not a clustering or a placement`)
	}
	for _, part := range document.Parts {
		clusters = append(clusters, jsonCluster{Members: part})
	}
	return clusters, nil
}

// checkVersion lets the version be absent, as in a file that a person wrote.
func checkVersion(text string) error {
	if text == "" {
		return nil
	}
	version, ok := wholeNumber(text)
	switch {
	case !ok || version < 1:
		return fmt.Errorf("the version is %s, and not a whole number from 1", textio.Quote(text))
	case version > Version:
		return fmt.Errorf("the file has version %d, from a newer symsub: this one reads up to version %d",
			version, Version)
	}
	return nil
}

func explainJSON(content string, err error) error {
	lineAt := func(offset int64) int { return 1 + strings.Count(content[:min(int(offset), len(content))], "\n") }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return textio.Errorf(lineAt(syntax.Offset), "%w", err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return textio.Errorf(lineAt(mismatch.Offset), "%q holds an unexpected %s",
			strings.ToLower(mismatch.Field), mismatch.Value)
	}
	return err
}
