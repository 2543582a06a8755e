package draw

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"image/png"
	"io"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/recorder"

	"github.com/trustwalk/trustwalk/theory/figure"
)

func TestIndicesAndExponentsLeaveTheBaseline(t *testing.T) {
	const down, up = subscript, superscript
	for text, want := range map[string][]run{
		"ln(2γ_inc)":  {{"ln(2γ", 0}, {"inc", down}, {")", 0}},
		"δ_T":         {{"δ", 0}, {"T", down}},
		"δₖ₊₁ ≤ 10⁻⁶": {{"δ", 0}, {"k+1", down}, {" ≤ 10", 0}, {"−6", up}},
		"k^(−1/2)":    {{"k", 0}, {"−1/2", up}},
		"x^2.5+y":     {{"x", 0}, {"2.5", up}, {"+y", 0}},
		"my_data":     {{"my_data", 0}},
		"x^sin(y) _":  {{"x^sin(y) _", 0}},
	} {
		assert.Equal(t, want, runs(text), text)
	}
}

// ramp returns a line that rises from 0 to 1 above an offset, with a band of the given half-width.
func ramp(label string, color int, offset, half float64) figure.Series {
	s := figure.Series{Label: label, Kind: figure.Line, Color: color}
	for x := 0.0; x <= 32; x++ {
		y := offset + x/32
		s.AddRange(x, y, y-half, y+half)
	}
	return s
}

func file(t *testing.T, f figure.Figure, extension string) []byte {
	var b bytes.Buffer
	require.NoError(t, File(&b, f, extension))
	return b.Bytes()
}

// texts returns the strings that a figure draws on a sheet.
func texts(f figure.Figure, s sheet) []string {
	var canvas recorder.Canvas
	layOut(f, s).render(&canvas)
	var all []string
	for _, action := range canvas.Actions {
		if text, ok := action.(*recorder.FillString); ok {
			all = append(all, text.String)
		}
	}
	return all
}

func TestAPDFIsAColumnWideWithItsFontAndNoTitle(t *testing.T) {
	f := figure.Figure{Title: "A title", X: figure.Axis{Label: "γ_inc"}, Series: []figure.Series{ramp("‖∇f‖", 1, 0, 0.1)}}
	pdf := file(t, f, ".pdf")
	assert.Equal(t, pdf, file(t, f, ".pdf"))
	assert.Contains(t, string(pdf), "/CreationDate (D:19700101")
	assert.Contains(t, string(pdf), "/MediaBox [0 0 252.00 ")
	assert.Contains(t, string(pdf), "/FontFile2")
	assert.NotContains(t, string(pdf), "/Subtype /Image")
	assert.Contains(t, texts(f, screen), "A title")
	assert.NotContains(t, texts(f, column), "A title")
	assert.Subset(t, texts(f, column), []string{"γ", "inc", "‖∇f‖"})
}

func TestAnyFigureCanBeDrawn(t *testing.T) {
	const odd = "a\x01b\x04 <κ_eg> 漢 😀 \xff (\\"
	wild := figure.Values{math.NaN(), math.Inf(1), math.Inf(-1), 0, -1, 1e300}
	one := &figure.Field{Label: odd, X: figure.Values{1}, Y: figure.Values{1}, Z: []figure.Values{{math.NaN()}}}
	figures := []figure.Figure{{}, {Field: one}}
	for _, scale := range []figure.Scale{figure.Linear, figure.Log} {
		f := figure.Figure{Title: odd, X: figure.Axis{Label: odd, Scale: scale}, Y: figure.Axis{Scale: scale}}
		for i, kind := range []figure.Kind{figure.Line, figure.Line, figure.Bars, figure.Points, figure.Theory, figure.Trail} {
			full := figure.Series{Label: odd, Kind: kind, Color: i, X: figure.Values{1, 2, 3, 4, 5, 6}, Y: wild, Low: wild, High: wild}
			f.Series = append(f.Series, full, figure.Series{Kind: kind, Color: i})
		}
		figures = append(figures, f)
	}
	for _, f := range figures {
		file(t, f, ".pdf")
		svg := file(t, f, ".svg")
		assert.NotContains(t, string(svg), "NaN")
		var err error
		for decoder := xml.NewDecoder(bytes.NewReader(svg)); err == nil; {
			_, err = decoder.Token()
		}
		assert.ErrorIs(t, err, io.EOF)
	}
}

func styledLines(lines ...figure.Series) []series {
	return layOut(figure.Figure{Series: lines}, screen).series
}

func TestLinesCanBeToldApart(t *testing.T) {
	apart := styledLines(ramp("a", 1, 0, 0.1), ramp("b", 2, 1, 0.1))
	assert.True(t, apart[0].marked && apart[1].marked)
	assert.NotEqual(t, apart[0].glyph.Shape, apart[1].glyph.Shape)
	assert.Equal(t, apart[0].line.Width, apart[1].line.Width)
	assert.False(t, apart[0].barred)

	together := styledLines(ramp("a", 1, 0, 0.3), ramp("b", 2, 0, 0.3))
	assert.Greater(t, together[0].line.Width, together[1].line.Width+1)
	assert.True(t, together[0].barred && together[1].barred)

	predictions := styledLines(figure.Level("a", 0, 0, 1), figure.Level("b", 1, 0, 1))
	assert.NotEqual(t, predictions[0].line.Dashes, predictions[1].line.Dashes)
}

func TestAPredictionHasOneEntryWhateverItsColours(t *testing.T) {
	first, second := figure.Level("law", 0, 0, 1), figure.Level("law", 1, 0, 1)
	second.Color = 2
	assert.Len(t, keyed(styledLines(first, second)), 1)
}

func TestABandEndsWhereItsLineFallsToZeroForGood(t *testing.T) {
	s := series{yScale: figure.Log}
	for k, share := range []float64{1, 0, 0.5, 0, 0, 0} {
		s.AddRange(float64(k), share, share/2, share+0.01)
	}
	_, high := s.band(func(x, y float64) vg.Point { return vg.Point{X: vg.Length(x), Y: vg.Length(y)} })
	assert.Len(t, high, 4)
}

func TestAPhaseDiagramHasAColourBarAndNoSeamsAndEndsAtItsData(t *testing.T) {
	full := figure.Values{1, 1, 1, 1, 1, 1, 1}
	f := figure.Figure{Field: &figure.Field{
		Label: "share",
		X:     figure.Values{0, 0.13, 0.3, 0.51, 0.7, 0.9, 1},
		Y:     figure.Values{2, 3, 5},
		Z:     []figure.Values{full, full, full},
	}}
	p := layOut(f, screen).plot
	assert.Equal(t, []float64{0, 1, 2, 5}, []float64{p.X.Min, p.X.Max, p.Y.Min, p.Y.Max})
	assert.Contains(t, texts(f, screen), "share")

	picture, err := png.Decode(bytes.NewReader(file(t, f, ".png")))
	require.NoError(t, err)
	size := picture.Bounds().Size()
	for x := size.X / 5; x < size.X*3/4; x++ {
		got, _ := color.NRGBAModel.Convert(picture.At(x, x*size.Y/size.X)).(color.NRGBA)
		require.InDelta(t, 43, got.R, 2, "at x = %d", x)
	}
}
