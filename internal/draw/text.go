package draw

import (
	"fmt"
	"image/color"
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// DejaVu Sans has ∇, ‖ and ∛, which gonum's default font drops without a word.
const typeface = "DejaVu"

var fonts = sync.OnceValue(func() *font.Cache {
	face, err := opentype.Parse(dejavusans.TTF)
	if err != nil {
		panic(err) // the font is part of the program
	}
	return font.NewCache(font.Collection{{Font: font.Font{Typeface: typeface}, Face: face}})
})

// Unicode's lowered and raised characters, and the plain ones that they stand for. Few fonts have them all.
var (
	Lowered = pairs("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚₛₜ", "0123456789+−=()aehijklmnopst")
	Raised  = pairs("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃʰⁱʲᵏᵐⁿˢᵗᵀᵅ", "0123456789+−=()ahijkmnstTα")
)

func pairs(from, to string) map[rune]rune {
	plain := []rune(to)
	m := map[rune]rune{}
	for i, r := range []rune(from) {
		m[r] = plain[i]
	}
	return m
}

// rise is the height of a baseline above that of its line, as a share of the size of the type.
type rise float64

const (
	subscript   rise = -0.2
	superscript rise = 0.38
)

// run is a stretch of text on one baseline.
type run struct {
	text string
	rise rise
}

func (r run) face(f font.Font) font.Face {
	if r.rise != 0 {
		return fonts().Lookup(f, 0.74*f.Size)
	}
	return fonts().Lookup(f, f.Size)
}

const inBrackets = `\((?:[^()]|\([^()]*\))*\)`

var (
	// symbol matches a text that ends in a letter which can take an index: a Greek one, or one that stands alone.
	symbol   = regexp.MustCompile(`(\p{Greek}|(^|[^\pL\pN_])\pL|\b(sup|inf|max|min|log|lim))$`)
	index    = regexp.MustCompile(`^_(` + inBrackets + `|[\pL\d*]+)`)
	exponent = regexp.MustCompile(`^\^(` + inBrackets + `|[-−]?(\d+(\.\d+)?|\p{Greek}|[A-Za-z]\b))`)
)

// runs splits a line at its indices and exponents: those of γ_inc, δ_(k+1), x^2, k^(−1/2), δₖ and 10⁻⁶.
func runs(line string) []run {
	var all []run
	add := func(text string, level rise) {
		if n := len(all); n > 0 && all[n-1].rise == level {
			all[n-1].text += text
		} else {
			all = append(all, run{text: text, rise: level})
		}
	}
	line = strings.Map(printable, line)
	for i := 0; i < len(line); {
		r, size := utf8.DecodeRuneInString(line[i:])
		switch {
		case r == '_' && symbol.MatchString(line[:i]) && index.MatchString(line[i:]):
			size = len(index.FindString(line[i:]))
			add(unbracketed(line[i+1:i+size]), subscript)
		case r == '^' && exponent.MatchString(line[i:]):
			size = len(exponent.FindString(line[i:]))
			add(unbracketed(line[i+1:i+size]), superscript)
		case Lowered[r] != 0:
			add(string(Lowered[r]), subscript)
		case Raised[r] != 0:
			add(string(Raised[r]), superscript)
		default:
			add(string(r), 0)
		}
		i += size
	}
	return all
}

// printable replaces a character that XML or the font of a PDF cannot hold.
func printable(r rune) rune {
	switch {
	case unicode.IsControl(r):
		return ' '
	case r > unicode.ReplacementChar:
		return unicode.ReplacementChar
	}
	return r
}

func unbracketed(script string) string {
	if strings.HasPrefix(script, "(") {
		return script[1 : len(script)-1]
	}
	return script
}

// typesetter is a [text.Handler] that sets indices and exponents in their places.
type typesetter struct {
	text.Plain
	// spans keeps each line in one string, marked for [spanTags]. The viewer of an SVG may have another font, and
	// must then place the runs itself.
	spans bool
}

// spanTags turns the marks in the strings of an SVG into tags. No label has them, since they are not [printable].
var spanTags = strings.NewReplacer("\x01", `<tspan dy="`, "\x02", `" font-size="`, "\x03", `">`, "\x04", "</tspan>")

func (t typesetter) style(size vg.Length) text.Style {
	t.Fonts = fonts()
	return text.Style{Handler: t, Font: font.Font{Typeface: typeface, Size: size}, Color: color.Black}
}

// Box implements [text.Handler].
func (t typesetter) Box(line string, f font.Font) (width, height, depth vg.Length) {
	for _, r := range runs(line) {
		face := r.face(f)
		width += face.Width(r.text)
	}
	extents := t.Extents(f)
	return width, extents.Ascent, extents.Descent
}

// Draw implements [text.Handler].
func (t typesetter) Draw(c vg.Canvas, label string, style text.Style, at vg.Point) {
	if label == "" {
		return
	}
	c.SetColor(style.Color)
	if style.Rotation != 0 {
		c.Push()
		defer c.Pop()
		c.Translate(at)
		c.Rotate(style.Rotation)
		at = vg.Point{}
	}
	lines := t.Lines(label)
	extents := t.Extents(style.Font)
	bottom := at.Y + style.Height(label)*vg.Length(style.YAlign) + style.Font.Size - extents.Ascent
	for i, line := range lines {
		pen := vg.Point{
			X: at.X + vg.Length(style.XAlign)*style.Width(line),
			Y: bottom + vg.Length(len(lines)-1-i)*extents.Height,
		}
		t.drawLine(c, runs(line), style.Font, pen)
	}
}

func (t typesetter) drawLine(c vg.Canvas, line []run, f font.Font, pen vg.Point) {
	if t.spans {
		c.FillString(fonts().Lookup(f, f.Size), pen, marked(line, f))
		return
	}
	for _, r := range line {
		face := r.face(f)
		c.FillString(face, vg.Point{X: pen.X, Y: pen.Y + vg.Length(r.rise)*f.Size}, r.text)
		pen.X += face.Width(r.text)
	}
}

// marked joins the runs of a line, with a span for each that leaves the baseline of the one before.
func marked(line []run, f font.Font) string {
	var b strings.Builder
	var last rise
	for _, r := range line {
		if r.rise == last {
			b.WriteString(r.text)
			continue
		}
		fmt.Fprintf(&b, "\x01%.2f\x02%.2f\x03%s\x04", vg.Length(last-r.rise)*f.Size, r.face(f).Font.Size, r.text)
		last = r.rise
	}
	return b.String()
}

// wrap breaks a label at spaces into lines of at most the given width.
func wrap(label string, style text.Style, width vg.Length) string {
	if style.Width(label) <= width {
		return label
	}
	var lines []string
	for _, word := range strings.Fields(label) {
		last := len(lines) - 1
		if last >= 0 && style.Width(lines[last]+" "+word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}
