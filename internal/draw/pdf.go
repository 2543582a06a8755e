package draw

import (
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/trustwalk/trustwalk/theory/figure"
)

// A PDF is as wide as a column of a journal. It is drawn larger and then reduced, which makes its smallest type 7 pt.
const (
	columnWidth = 3.5 * vg.Inch
	reduction   = 7 / smallSize
)

var column = sheet{width: columnWidth / reduction, height: 2.35 * vg.Inch / reduction}

// PDF writes the figure as one page of vector graphics with its font embedded. It leaves the title to the caption
// in the paper. The same figure gives the same bytes.
func PDF(w io.Writer, f figure.Figure) error {
	l := layOut(f, column)
	page := fpdf.SizeType{Wd: columnWidth.Points(), Ht: (reduction * l.totalHeight()).Points()}
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: page})
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetTitle(strings.Map(printable, f.Title), true)
	family := subsetName(l)
	doc.AddUTF8FontFromBytes(family, "", slices.Clone(dejavusans.TTF)) // fpdf writes into the bytes that it is given.
	doc.SetAutoPageBreak(false, 0)
	doc.AddPage()
	doc.SetFont(family, "", labelSize)
	doc.SetLineJoinStyle("round")
	doc.SetLineCapStyle("butt")

	canvas := &pdfCanvas{doc: doc, top: page.Ht}
	vg.Initialize(canvas)
	canvas.Push()
	canvas.Scale(reduction, reduction)
	l.render(canvas)
	canvas.Pop()
	return doc.Output(w)
}

// subsetName names the part of the font that a figure embeds. A tool that joins the figures of a paper may take two
// fonts of one name for the same, and lose letters.
func subsetName(l layout) string {
	sum := crc32.NewIEEE()
	f := l.figure
	_, _ = fmt.Fprint(sum, f.Name, f.X.Label, f.Y.Label, l.plot.X.Tick.Marker, l.plot.Y.Tick.Marker) // A hash takes all.
	for _, s := range f.Series {
		_, _ = io.WriteString(sum, s.Label)
	}
	return fmt.Sprintf("dejavusans%08x", sum.Sum32())
}

// pdfCanvas is a [vg.Canvas]. Gonum's own for PDF knows only the characters of Windows-1252.
type pdfCanvas struct {
	doc *fpdf.Fpdf
	// top is the height of the page, from which fpdf measures downwards.
	top   float64
	pen   pdfPen
	saved []pdfPen
}

type pdfPen struct {
	color  color.NRGBA
	width  vg.Length
	dashes []float64
	phase  vg.Length
}

func (c *pdfCanvas) SetLineWidth(width vg.Length) { c.pen.width = width }

func (c *pdfCanvas) SetLineDash(pattern []vg.Length, offset vg.Length) {
	c.pen.dashes = nil
	for _, length := range pattern {
		c.pen.dashes = append(c.pen.dashes, length.Points())
	}
	c.pen.phase = offset
}

func (c *pdfCanvas) SetColor(shade color.Color) {
	if shade == nil {
		shade = color.Black
	}
	c.pen.color, _ = color.NRGBAModel.Convert(shade).(color.NRGBA)
}

func (c *pdfCanvas) Rotate(radians float64) {
	sin, cos := math.Sincos(radians)
	c.doc.Transform(fpdf.TransformMatrix{A: cos, B: sin, C: -sin, D: cos})
}

func (c *pdfCanvas) Translate(by vg.Point) {
	c.doc.Transform(fpdf.TransformMatrix{A: 1, D: 1, E: by.X.Points(), F: by.Y.Points()})
}

func (c *pdfCanvas) Scale(x, y float64) { c.doc.Transform(fpdf.TransformMatrix{A: x, D: y}) }

func (c *pdfCanvas) Push() {
	c.saved = append(c.saved, c.pen)
	c.doc.TransformBegin()
}

func (c *pdfCanvas) Pop() {
	c.pen = c.saved[len(c.saved)-1]
	c.saved = c.saved[:len(c.saved)-1]
	c.doc.TransformEnd()
}

// paint gives the pen's colour to one of fpdf's three setters of a colour.
func (c *pdfCanvas) paint(set func(r, g, b int)) {
	shade := c.pen.color
	set(int(shade.R), int(shade.G), int(shade.B))
	c.doc.SetAlpha(float64(shade.A)/255, "Normal")
}

func (c *pdfCanvas) Stroke(path vg.Path) {
	if c.pen.width <= 0 || len(path) == 0 {
		return
	}
	c.paint(c.doc.SetDrawColor)
	c.doc.SetLineWidth(c.pen.width.Points())
	c.doc.SetDashPattern(c.pen.dashes, c.pen.phase.Points())
	c.trace(path)
	c.doc.DrawPath("D")
}

func (c *pdfCanvas) Fill(path vg.Path) {
	if len(path) == 0 {
		return
	}
	c.paint(c.doc.SetFillColor)
	c.trace(path)
	c.doc.DrawPath("F")
}

func (c *pdfCanvas) trace(path vg.Path) {
	for _, part := range path {
		x, y := part.Pos.X.Points(), c.top-part.Pos.Y.Points()
		switch part.Type {
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.LineComp:
			c.doc.LineTo(x, y)
		case vg.ArcComp:
			const degrees = 180 / math.Pi
			radius := part.Radius.Points()
			c.doc.ArcTo(x, y, radius, radius, 0, part.Start*degrees, (part.Start+part.Angle)*degrees)
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.doc.SetErrorf("a figure has no Bézier curves")
		}
	}
}

func (c *pdfCanvas) FillString(face font.Face, at vg.Point, text string) {
	c.paint(c.doc.SetFillColor)
	c.paint(c.doc.SetTextColor)
	c.doc.SetFontSize(face.Font.Size.Points())
	c.doc.Text(at.X.Points(), c.top-at.Y.Points(), text)
}

func (c *pdfCanvas) DrawImage(vg.Rectangle, image.Image) { c.doc.SetErrorf("a figure has no images") }
