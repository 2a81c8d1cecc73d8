"""The table reader that all text formats share: lines, cells, blocks, headings, traces."""
