package report

import (
	"bufio"
	"encoding/json"
	"strings"

	"github.com/symsub/symsub/clustering"
	"github.com/symsub/symsub/internal/capability"
	"github.com/symsub/symsub/internal/report/saved"
)

// optional is a number that JSON shows as null when it is NaN or infinite.
type optional float64

func (x optional) MarshalJSON() ([]byte, error) {
	if !capability.Finite(float64(x)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(x))
}

func writeJSON[Document any](w *bufio.Writer, document Document) error {
	var compact strings.Builder
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(document); err != nil {
		return err
	}
	// JSON itself escapes only the control characters below the space.
	_, err := w.WriteString(indented(saved.EscapeControls(compact.String())))
	return err
}

// indented lays out valid, compact JSON as [json.Indent] does. That validates it again, which
// is most of the time that a large answer takes to write.
func indented(compact string) string {
	const step = "  "
	var text strings.Builder
	text.Grow(2 * len(compact))
	newLine := "\n"
	for at := 0; at < len(compact); at++ {
		switch c := compact[at]; {
		case c == '"':
			from := at
			for at++; compact[at] != '"'; at++ {
				if compact[at] == '\\' {
					at++
				}
			}
			text.WriteString(compact[from : at+1])
		case strings.HasPrefix(compact[at:], "[]"), strings.HasPrefix(compact[at:], "{}"):
			text.WriteString(compact[at : at+2])
			at++
		case c == '[' || c == '{':
			newLine += step
			text.WriteByte(c)
			text.WriteString(newLine)
		case c == ']' || c == '}':
			newLine = strings.TrimSuffix(newLine, step)
			text.WriteString(newLine)
			text.WriteByte(c)
		case c == ',':
			text.WriteByte(c)
			text.WriteString(newLine)
		case c == ':':
			text.WriteString(": ")
		default:
			text.WriteByte(c)
		}
	}
	return text.String()
}

type clusterJSON struct {
	Name *string `json:"name,omitempty"`
	// Continues is set only if there was a start.
	Continues *predecessorJSON `json:"continues,omitempty"`
	Weight    float64          `json:"weight"`
	Boundary  float64          `json:"boundary"`
	Size      float64          `json:"size"`
	Members   []string         `json:"members"`
}

type guaranteeJSON struct {
	Alpha     float64  `json:"alpha"`
	Epsilon   float64  `json:"epsilon"`
	Overshoot optional `json:"overshoot"`
}

func (c Clustering) clustersJSON() []clusterJSON {
	clusters := make([]clusterJSON, len(c.Clusters))
	for i, cluster := range c.Clusters {
		clusters[i] = clusterJSON{
			Weight: cluster.Weight, Boundary: cluster.Boundary, Size: cluster.Size, Members: c.names(cluster.Members),
		}
		if c.Names != nil {
			clusters[i].Name = &c.Names[i]
		}
		if c.Change != nil {
			clusters[i].Continues = &predecessorJSON{c.Change.predecessor(i)}
		}
	}
	return clusters
}

// WriteJSON gives the whole answer.
func (c Clustering) WriteJSON(w *bufio.Writer) error {
	var guarantee *guaranteeJSON
	if c.Guarantee != nil {
		guarantee = &guaranteeJSON{c.Guarantee.Alpha, c.Guarantee.Epsilon, optional(c.overshoot())}
	}
	objective, value := c.objective()
	return writeJSON(w, struct {
		Version      int               `json:"version"`
		Status       clustering.Status `json:"status"`
		Minimize     string            `json:"minimize"`
		Cut          float64           `json:"cut"`
		Connectivity *float64          `json:"connectivity,omitempty"`
		Value        optional          `json:"value"`
		LowerBound   optional          `json:"lower_bound"`
		Gap          optional          `json:"gap"`
		MaxSize      float64           `json:"max_size"`
		Budget       float64           `json:"budget"`
		EdgeScale    float64           `json:"edge_scale"`
		Stopped      bool              `json:"stopped"`
		Guarantee    *guaranteeJSON    `json:"guarantee,omitempty"`
		measuresJSON
		*changeJSON
		Clusters []clusterJSON `json:"clusters"`
	}{
		saved.Version, c.Status, objective, c.Cut, c.connectivity(), optional(value), optional(c.LowerBound), optional(c.gap()),
		c.MaxSize, c.Budget, c.EdgeScale, c.Stopped, guarantee, c.measuresJSON(), c.changeJSON(), c.clustersJSON(),
	})
}
