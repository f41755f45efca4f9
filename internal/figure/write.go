package figure

import (
	"cmp"
	"image/color"
	"io"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

const pixelsPerInch = 96 // as in CSS

const defaultWidth, defaultHeight = 720, 440

// WriteSVG writes the figure as an SVG document. Its text is escaped.
func (f Figure) WriteSVG(w io.Writer) error {
	return f.write(w, vgsvg.New(f.size()))
}

// WritePNG writes the figure as a PNG image, at twice its size in pixels so
// that it is sharp on a dense screen.
func (f Figure) WritePNG(w io.Writer) error {
	canvas := vgimg.NewWith(vgimg.UseWH(f.size()), vgimg.UseDPI(2*pixelsPerInch))
	return f.write(w, vgimg.PngCanvas{Canvas: canvas})
}

func (f Figure) size() (width, height vg.Length) {
	const pixel = vg.Inch / pixelsPerInch
	return vg.Length(cmp.Or(f.Width, defaultWidth)) * pixel, vg.Length(cmp.Or(f.Height, defaultHeight)) * pixel
}

func (f Figure) write(w io.Writer, canvas vg.CanvasWriterTo) error {
	c := draw.New(canvas)
	c.SetColor(color.White)
	c.Fill(c.Path())
	if err := f.draw(c); err != nil {
		return err
	}
	_, err := canvas.WriteTo(w)
	return err
}
