# Finds the tables that spell a substring, and draws one of them. This is an index, not the model.

from libc.stdint cimport int32_t
from libcpp.vector cimport vector

# The tables of one symbol that spell one substring. They form a balanced tree, since a common
# string, and above all the empty one, is at thousands of tables.
cdef struct Cache:
    Tally tally
    int32_t root

# A substring that a table or a rule spells.
cdef struct Known:
    int32_t tables
    int32_t first_literal

# Few substrings are known at any one time, so they are renumbered to lie close in memory.
# Row 0 stays empty, and stands for all the others.
cdef cppclass Caches:
    size_t width
    vector[int32_t] row_of
    vector[Known] rows
    vector[Cache] cells
    vector[int32_t] free_rows


cdef int prepare_caches(Caches* caches, size_t substrings, size_t adapted) except -1:
    caches.width = adapted
    caches.row_of.resize(1 + substrings)
    claim_row(caches, NONE)
    return 0


cdef inline int32_t* row_of(Caches* caches, int32_t substring) noexcept nogil:
    """The substring may be NONE."""
    return &caches.row_of[1 + substring]


cdef inline Cache* caches_in(Caches* caches, int32_t row) noexcept nogil:
    """A cache for each adapted symbol."""
    return caches.cells.data() + row * caches.width


cdef inline Cache* cache_of(Caches* caches, Symbol* symbol, int32_t substring) noexcept nogil:
    return caches_in(caches, row_of(caches, substring)[0]) + symbol.shape.cache


cdef int32_t claim_row(Caches* caches, int32_t substring) except -1 nogil:
    cdef int32_t* row = row_of(caches, substring)
    cdef Known unused
    if row[0]:
        return row[0]
    if caches.free_rows.empty():
        row[0] = caches.rows.size()
        unused.tables, unused.first_literal = 0, NONE
        caches.rows.push_back(unused)
        caches.cells.resize(caches.rows.size() * caches.width)
    else:
        row[0] = caches.free_rows.back()
        caches.free_rows.pop_back()
    return row[0]


cdef inline double weight_of(Tally tally, double discount) noexcept nogil:
    """The sum of n_k - a over some tables."""
    return tally.customers - tally.tables * discount


cdef inline void tally_upwards(
    Table* tables, int32_t table, int32_t customers, int32_t count
) noexcept nogil:
    while table != NONE:
        tables[table].subtree.customers += customers
        tables[table].subtree.tables += count
        table = tables[table].parent


cdef inline int larger_side(Table* tables, int32_t table) noexcept nogil:
    cdef int32_t* children = tables[table].children
    if children[0] == NONE or children[1] == NONE:
        return children[0] == NONE
    return tables[children[1]].subtree.tables > tables[children[0]].subtree.tables


cdef inline int32_t* link_to(Cache* cache, Table* tables, int32_t table) noexcept nogil:
    if tables[table].parent == NONE:
        return &cache.root
    cdef int32_t* siblings = tables[tables[table].parent].children
    return &siblings[siblings[1] == table]


cdef int enter_table(Caches* caches, Symbol* symbol, Table* tables, int32_t table) except -1 nogil:
    """Enter an empty table as a leaf, so that the old tables, which are large, stay on top."""
    cdef int32_t parent = NONE, row = claim_row(caches, tables[table].substring)
    cdef Cache* cache = caches_in(caches, row) + symbol.shape.cache
    cdef int32_t* link = &cache.root
    while cache.tally.tables and link[0] != NONE:
        parent = link[0]
        link = &tables[parent].children[1 - larger_side(tables, parent)]
    link[0] = table
    tables[table].parent = parent
    tables[table].children[0] = tables[table].children[1] = NONE
    tables[table].subtree.customers = tables[table].subtree.tables = 0
    tally_upwards(tables, table, 0, 1)
    cache.tally.tables += 1
    caches.rows[row].tables += 1
    return 0


cdef int remove_table(Caches* caches, Symbol* symbol, Table* tables, int32_t table) except -1 nogil:
    """Remove an empty table. A leaf from under it takes its place."""
    cdef int32_t* row = row_of(caches, tables[table].substring)
    cdef Cache* cache = caches_in(caches, row[0]) + symbol.shape.cache
    cdef int32_t side, leaf = table
    while tables[leaf].subtree.tables > 1:
        leaf = tables[leaf].children[larger_side(tables, leaf)]
    tally_upwards(tables, leaf, -tables[leaf].customers, -1)
    link_to(cache, tables, leaf)[0] = NONE
    if leaf != table:
        link_to(cache, tables, table)[0] = leaf
        tables[leaf].parent, tables[leaf].subtree = tables[table].parent, tables[table].subtree
        for side in range(2):
            tables[leaf].children[side] = tables[table].children[side]
            if tables[leaf].children[side] != NONE:
                tables[tables[leaf].children[side]].parent = leaf
        tally_upwards(tables, leaf, tables[leaf].customers, 0)
    cache.tally.tables -= 1
    caches.rows[row[0]].tables -= 1
    if not caches.rows[row[0]].tables and caches.rows[row[0]].first_literal == NONE:
        caches.free_rows.push_back(row[0])
        row[0] = 0
    return 0


cdef int32_t table_at(Cache* cache, Table* tables, double discount, double target) noexcept nogil:
    """The table at which the running sum of n_k - a passes `target`."""
    cdef int32_t left, right, table = cache.root
    cdef double on_left
    while True:
        target -= tables[table].customers - discount
        if target < 0 or tables[table].subtree.tables == 1:
            return table
        left, right = tables[table].children[0], tables[table].children[1]
        on_left = weight_of(tables[left].subtree, discount) if left != NONE else 0
        if target < on_left or right == NONE:
            table = left
        else:
            table = right
            target -= on_left
