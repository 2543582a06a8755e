package report

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/trustwalk/trustwalk/study"
)

func TestAFormulaGetsItalicsAndRealIndices(t *testing.T) {
	for text, want := range map[string]string{
		"δₖ₊₁ < κ_eg":   "<i>δ</i><sub><i>k</i>+1</sub> &lt; <i>κ</i><sub>eg</sub>",
		"t^(−(2+a)/3)":  "<i>t</i><sup>−(2+<i>a</i>)/3</sup>",
		"log_γ(q) ln ε": "log<sub>γ</sub>(<i>q</i>) ln <i>ε</i>",
		"κ_Lτ·f_* Σγ⁻²": "<i>κ</i><sub>Lτ</sub>·<i>f</i><sub>*</sub> Σ<i>γ</i><sup>−2</sup>",
	} {
		assert.Equal(t, want, formula(text))
	}
	assert.EqualValues(t, `κ<sub>Lg</sub> &amp; my_file <span class="formula short"><i>p</i></span>.`, typeset("κ_Lg & my_file $p$."))
}

func TestAMapPutsEachResultBelowWhatItRestsOn(t *testing.T) {
	nodes := []study.Node{
		{ID: "theorem", RestsOn: []string{"lemma", "assumption", "absent"}},
		{ID: "lemma", RestsOn: []string{"assumption", "theorem"}},
		{ID: "assumption"},
	}
	for i := range 12 {
		nodes = append(nodes, study.Node{ID: "a-long-corollary-" + string(rune('a'+i)), RestsOn: []string{"theorem"}})
	}
	boxes := link(nodes)
	arrange(boxes)
	for i, b := range boxes {
		assert.Len(t, b.above, min(i, 1), "%s keeps only the line that no other implies", b.ID)
		for _, above := range b.above {
			assert.Less(t, above.layer, b.layer, b.ID)
		}
		assert.True(t, b.x-b.width()/2 > 0 && b.x+b.width()/2 < mapWidth, b.ID)
		for _, other := range boxes[:i] {
			apart := max(b.x-other.x, other.x-b.x) > (b.width()+other.width())/2
			assert.True(t, b.layer != other.layer || apart, "%s covers %s", b.ID, other.ID)
		}
	}
	assert.Equal(t, len(nodes), strings.Count(string(drawMap(nodes)), "<rect"))
}
