package report

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/trustwalk/trustwalk/study"
)

// The sizes in a map, in pixels.
const (
	mapWidth    = 800
	boxHeight   = 22
	layerHeight = 52
	letterWidth = 7
)

// box is a node with its place. x is its centre.
type box struct {
	study.Node
	layer int
	x     float64
	// above has the boxes that it rests on directly, and ancestors all that it rests on.
	above, ancestors []*box
}

func (b *box) width() float64 { return float64(letterWidth*len(b.ID) + 10) }
func (b *box) top() int       { return 1 + b.layer*layerHeight }

// drawMap draws each node below all those that it rests on. A line that others imply is left out.
func drawMap(nodes []study.Node) template.HTML {
	boxes := link(nodes)
	layers := arrange(boxes)
	var b strings.Builder
	fmt.Fprintf(&b, `<svg class="map" width="%d" height="%d">`, mapWidth, (layers-1)*layerHeight+boxHeight+2)
	// The lowest boxes come first, so that the boxes above them cover their lines.
	slices.SortStableFunc(boxes, func(a, b *box) int { return b.layer - a.layer })
	for _, n := range boxes {
		b.WriteString("<g>")
		for _, above := range n.above {
			from, to := n.top(), above.top()+boxHeight
			fmt.Fprintf(&b, `<path d="M%.0f %dC%.0f %d %.0f %d %.0f %d"/>`, n.x, from, n.x, from-18, above.x, to+18, above.x, to)
		}
		id, verdict := template.HTMLEscapeString(n.ID), template.HTMLEscapeString(n.Verdict)
		fmt.Fprintf(&b, `<a href="#%s" data-value="%s"><title>%[2]s</title>`, id, verdict)
		fmt.Fprintf(&b, `<rect x="%.0f" y="%d" width="%.0f" height="%d" rx="4"/>`, n.x-n.width()/2, n.top(), n.width(), boxHeight)
		fmt.Fprintf(&b, `<text x="%.0f" y="%d">%s</text></a></g>`, n.x, n.top()+15, id)
	}
	return template.HTML(b.String() + "</svg>")
}

// link returns the boxes in an order in which each follows those that it rests on. It ignores an ID that is not
// among the nodes, and one that would close a circle.
func link(nodes []study.Node) []*box {
	var ordered []*box
	seen := map[string]*box{}
	var visit func(id string) *box
	visit = func(id string) *box {
		i := slices.IndexFunc(nodes, func(n study.Node) bool { return n.ID == id })
		if done, started := seen[id]; started || i < 0 {
			return done
		}
		seen[id] = nil
		b := &box{Node: nodes[i]}
		for _, base := range b.RestsOn {
			if above := visit(base); above != nil {
				b.above = append(b.above, above)
				b.ancestors = append(b.ancestors, above.ancestors...)
				b.layer = max(b.layer, above.layer+1)
			}
		}
		b.above = slices.DeleteFunc(b.above, func(above *box) bool { return slices.Contains(b.ancestors, above) })
		b.ancestors = append(b.ancestors, b.above...)
		seen[id] = b
		ordered = append(ordered, b)
		return b
	}
	for _, n := range nodes {
		visit(n.ID)
	}
	return ordered
}

// arrange spreads each layer over the width, with each box near those that it rests on. A layer that is too
// full passes boxes down to the next. It returns the number of layers.
func arrange(boxes []*box) int {
	layer := 0
	for ; slices.ContainsFunc(boxes, func(b *box) bool { return b.layer >= layer }); layer++ {
		var row []*box
		free := float64(mapWidth)
		for _, b := range boxes {
			for _, above := range b.above {
				b.layer = max(b.layer, above.layer+1)
			}
			if b.layer == layer && row != nil && free < b.width()+10*float64(len(row)+2) {
				b.layer++
			}
			if b.layer == layer {
				row = append(row, b)
				free -= b.width()
			}
		}
		slices.SortStableFunc(row, func(a, b *box) int { return cmp.Compare(a.pull(), b.pull()) })
		gap := free / float64(len(row)+1)
		left := gap
		for _, b := range row {
			b.x = left + b.width()/2
			left += b.width() + gap
		}
	}
	return layer
}

// pull returns the mean place of the boxes that this one rests on.
func (b *box) pull() float64 {
	sum := 0.0
	for _, above := range b.above {
		sum += above.x
	}
	return sum / float64(max(len(b.above), 1))
}
