package parse

import (
	"iter"
	"slices"
	"strconv"

	"github.com/twicesat/twicesat/internal/input/fault"
	"github.com/twicesat/twicesat/internal/input/format"
	"github.com/twicesat/twicesat/internal/input/pyjson"
	"github.com/twicesat/twicesat/internal/input/table"
	"github.com/twicesat/twicesat/internal/input/text"
)

// This file turns lists, records and columns of JSON into the rows of a table.

func (r *jsonGraph) readRows(layout *table.Layout, rows table.Rows) {
	if layout.Format == format.Matrix && r.g.Vertices > 0 {
		r.in.FailAt(0, fault.Unsupportedf("a matrix beside other edges is not supported"))
	}
	next, stop := iter.Pull2(rows)
	defer stop()
	for range layout.FirstRow {
		next()
	}
	t := &tableReader{Parser: r.Parser, layout: layout}
	t.given = func() (int, table.Row, bool) {
		r.noteEnds(t.line)
		return next()
	}
	t.read()
	for v := r.g.Names.Len(); v < r.g.Vertices; v++ { // a matrix only numbers them
		r.g.Names.Add([]byte(r.g.Name(v)))
	}
	r.noteEnds(t.line)
}

// lists reads a list of lists. The last item of one may be an object of attributes.
func (r *jsonGraph) lists(m member) {
	for _, item := range m.Items() {
		if item.Kind != pyjson.List {
			r.in.FailAt(item.Line, fault.Newf("expected a pair of vertices, perhaps with a value or attributes"))
		}
	}
	if r.listsByPlace(m) {
		return
	}
	r.heed(fault.Header)
	opts := r.opts.Options
	opts.Header = opts.Header || r.titles.Kind == pyjson.List
	opts.NoHeader = !opts.Header && (opts.NoHeader || r.nodes != nil)
	rows := func(yield func(int, table.Row) bool) {
		if r.titles.Kind == pyjson.List && !yield(r.titles.Line, r.rowOf(r.titles)) {
			return
		}
		for _, item := range m.Items() {
			if !yield(item.Line, r.rowOf(item)) {
				return
			}
		}
	}
	r.readRows(table.AnalyseRows(r.in, opts, rows), rows)
}

func (r *jsonGraph) rowOf(list pyjson.Value) (row table.Row) {
	for _, cell := range list.Items() {
		if cell.Kind == pyjson.Object && len(row.Fields) >= 2 {
			row.SetAttribute(nameOf(newRecord(cell).values[r.opts.Weights]))
		} else {
			row.Fields = append(row.Fields, endOf(cell))
		}
	}
	return row
}

// records reads objects as rows, under the keys of the first as their titles.
func (r *jsonGraph) records(all iter.Seq[record]) {
	var first record
	for first = range all {
		break
	}
	if first.values == nil {
		return
	}
	opts := r.opts.Options
	opts.Format, opts.Header, opts.NoHeader = format.EdgeList, true, false
	titles := first.keys[:min(len(first.keys), mostKeys)]
	ends, known := r.knownEnds(first)
	if known { // then most keys are of no use
		titles = ends[:]
		opts.Columns = [2]string{"1", "2"}
	}
	if r.weighted() {
		titles = append(slices.Clip(titles), weightsKey(first, r.opts.Weights))
		opts.Weights = strconv.Itoa(len(titles))
	}
	rows := func(yield func(int, table.Row) bool) {
		if !yield(first.line, rowOver(titles, func(title string) []byte { return []byte(title) })) {
			return
		}
		for fields := range all {
			row := rowOver(titles, func(title string) []byte { return endOf(fields.values[title]) })
			if own, ok := r.knownEnds(fields); ok && known && own != ends {
				row.Fields[0], row.Fields[1] = endOf(fields.values[own[0]]), endOf(fields.values[own[1]])
			}
			if !yield(fields.line, row) {
				return
			}
		}
	}
	layout := table.AnalyseRows(r.in, opts, rows)
	if known {
		layout.Notes = nil
	}
	// The order of keys says nothing.
	if e := layout.Edges; !e.Named || opts.Columns[0] == "" && table.AreValues(titles, e.From, e.To) {
		cause := fault.Newf("expected an edge with %s and %s", text.Quote(ends[0]), text.Quote(ends[1]))
		r.in.FailAt(first.line, cause.Or(fault.Choice{If: "its ends have other keys", Option: fault.Columns}))
	}
	r.readRows(layout, rows)
}

// weightsKey finds the key that the option Weights means, as a table finds its column.
func weightsKey(first record, asked string) string {
	place := table.IndexOfTitle(first.keys, asked)
	if place < 0 {
		place = text.Numeral([]byte(asked)) - 1
	}
	if place < 0 || place >= len(first.keys) {
		return asked
	}
	return first.keys[place]
}

func rowOver(titles []string, cell func(title string) []byte) table.Row {
	fields := make([][]byte, len(titles))
	for i, title := range titles {
		fields[i] = cell(title)
	}
	return table.Row{Fields: fields}
}

// isColumns reports whether an object holds a table by its columns, as pandas writes it.
func (r *jsonGraph) isColumns(object pyjson.Value) bool {
	columns := newRecord(object)
	keys, ok := r.keysOfEnds(columns)
	return ok && columns.values[keys[0]].HasItems() && (keys == r.opts.Columns || !isAdjacency(object))
}

// columns reads such a table. Each column is a list, or an object by the names of the rows.
func (r *jsonGraph) columns(object pyjson.Value) {
	columns := newRecord(object)
	ends, _ := r.keysOfEnds(columns)
	titles := ends[:]
	if r.weighted() {
		titles = append(titles, weightsKey(columns, r.opts.Weights))
	}
	refuse := func(title string) {
		const uneven = "expected a column %s with the same rows as %s"
		r.in.FailAt(object.Line, fault.Newf(uneven, text.Quote(title), text.Quote(titles[0])))
	}
	r.records(func(yield func(record) bool) {
		var nextCell []func() (string, pyjson.Value, bool)
		for _, title := range titles {
			if columns.values[title].Len() != columns.values[titles[0]].Len() {
				refuse(title)
			}
			next, stop := iter.Pull2(columns.values[title].Items())
			defer stop()
			nextCell = append(nextCell, next)
		}
		for name, first := range columns.values[titles[0]].Items() {
			row := record{line: first.Line, keys: titles, values: make(map[string]pyjson.Value)}
			for i, title := range titles {
				key, cell, _ := nextCell[i]()
				if key != name {
					refuse(title)
				}
				row.values[title] = cell
			}
			if !yield(row) {
				return
			}
		}
	})
}
