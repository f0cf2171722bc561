package search

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"iter"
	"math/bits"
	"slices"
)

// A cache maps keys to values, and can forget its oldest entries or its latest. It is a hash table
// whose entries lie end to end in blocks, so its size is known, and the collector need not read it.
//
// An entry is a link, the lengths of its key and its value, and then those two. Its place is the
// number of its block times blockSize, plus where in the block it starts. Places grow with time.
type cache struct {
	blocks  [][]byte
	dropped int64   // how many blocks came before those
	latest  []int64 // for each bucket, the place of its latest entry, which links to the one before
	entries int
	bytes   int64 // of the blocks
}

const (
	blockSize  = 1 << 14 // a block ends with the entry that reaches this
	headerSize = 16
	nowhere    = -1
)

type entry []byte // and whatever follows it in its block

func (e entry) link() int64        { return int64(binary.LittleEndian.Uint64(e)) }
func (e entry) setLink(link int64) { binary.LittleEndian.PutUint64(e, uint64(link)) }
func (e entry) key() []byte        { return e[headerSize:][:binary.LittleEndian.Uint32(e[8:])] }
func (e entry) value() []byte {
	return e[headerSize+len(e.key()):][:binary.LittleEndian.Uint32(e[12:])]
}
func (e entry) size() int { return headerSize + len(e.key()) + len(e.value()) }

func newCache() cache { return cache{blocks: [][]byte{nil}, latest: []int64{nowhere}} }

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (c *cache) bucket(key []byte) *int64 {
	return &c.latest[int(crc32.Checksum(key, castagnoli))&(len(c.latest)-1)]
}

// start returns the place of the oldest entry, and end that of the next.
func (c *cache) start() int64 { return c.dropped * blockSize }
func (c *cache) end() int64 {
	last := len(c.blocks) - 1
	return c.start() + int64(last)*blockSize + int64(len(c.blocks[last]))
}

func (c *cache) size() int64 { return c.bytes + 8*int64(len(c.latest)) }

func (c *cache) find(key []byte) (value []byte, ok bool) {
	for place := *c.bucket(key); place >= c.start(); {
		e := entry(c.blocks[place/blockSize-c.dropped][place%blockSize:])
		if bytes.Equal(e.key(), key) {
			return e.value(), true
		}
		place = e.link()
	}
	return nil, false
}

func (c *cache) add(key, value []byte) {
	bucket := c.bucket(key)
	link := *bucket
	*bucket = c.end()
	block := &c.blocks[len(c.blocks)-1]
	c.bytes -= int64(cap(*block))
	*block = binary.LittleEndian.AppendUint64(*block, uint64(link))
	*block = binary.LittleEndian.AppendUint32(*block, uint32(len(key)))
	*block = binary.LittleEndian.AppendUint32(*block, uint32(len(value)))
	*block = append(*block, key...)
	*block = append(*block, value...)
	c.bytes += int64(cap(*block))
	if len(*block) >= blockSize {
		next := make([]byte, 0, blockSize+blockSize/8)
		c.blocks = append(c.blocks, next)
		c.bytes += int64(cap(next))
	}
	c.entries++
	if c.entries > len(c.latest) {
		c.rehash()
	}
}

// since yields the entries from a place on, with their places.
func (c *cache) since(place int64) iter.Seq2[int64, entry] {
	return func(yield func(int64, entry) bool) {
		for place < c.end() {
			rest := entry(c.blocks[place/blockSize-c.dropped][place%blockSize:])
			if !yield(place, rest) {
				return
			}
			nextBlock := (place/blockSize + 1) * blockSize
			place = min(place+int64(rest.size()), nextBlock)
		}
	}
}

// rehash makes between one and two buckets for each entry.
func (c *cache) rehash() {
	c.latest = slices.Repeat([]int64{nowhere}, 1<<bits.Len(uint(c.entries)))
	for place, e := range c.since(c.start()) {
		bucket := c.bucket(e.key())
		e.setLink(*bucket)
		*bucket = place
	}
}

// shrink forgets the oldest entries, until the rest take at most the given bytes or are in one block.
func (c *cache) shrink(most int64) {
	for c.size() > most && len(c.blocks) > 1 {
		for rest := entry(c.blocks[0]); len(rest) > 0; rest = rest[rest.size():] {
			c.entries--
		}
		c.bytes -= int64(cap(c.blocks[0]))
		c.blocks[0] = nil
		c.blocks = c.blocks[1:]
		c.dropped++
		if c.entries < len(c.latest)/4 {
			c.rehash()
		}
	}
}

// truncate forgets the entries that were added since the cache ended at the given place.
func (c *cache) truncate(end int64) {
	end = max(end, c.start())
	for _, e := range c.since(end) {
		c.entries--
		if e.link() < end {
			*c.bucket(e.key()) = e.link()
		}
	}
	last := end/blockSize - c.dropped
	for _, block := range c.blocks[last+1:] {
		c.bytes -= int64(cap(block))
	}
	clear(c.blocks[last+1:])
	c.blocks = c.blocks[:last+1]
	c.blocks[last] = c.blocks[last][:end%blockSize]
}
