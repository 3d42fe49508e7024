#include "networks/predict/link_matrix.h"

#include "networks/predict/reader.h"

#define WORD_BITS 64

bool rf_check_same_grid(const rf_grid *a, const rf_grid *b, rf_error *err) {
    bool same = a->nx == b->nx && a->ny == b->ny && a->step == b->step && a->draped == b->draped &&
                a->layers == b->layers && a->on_floors == b->on_floors &&
                rf_same(rf_vec(a->x, a->y, a->z), rf_vec(b->x, b->y, b->z));
    for (size_t k = 0; same && !a->on_floors && k < a->layers; k++) same = a->height[k] == b->height[k];
    return same ||
           rf_fail(err,
                   "the streams have different grids; give each the same scene, --grid, --area and --height");
}

static bool has_cell(const rf_matrix_row *row, size_t cell) {
    return !row->has_cell || (row->has_cell[cell / WORD_BITS] >> cell % WORD_BITS & 1);
}

/* For a point that is at the middle of a cell. */
static bool cell_of(const rf_grid *grid, rf_v3 point, size_t *cell) {
    const double column = (point.x - grid->x) / grid->step, row = (point.y - grid->y) / grid->step;
    if (!(column >= 0 && column < grid->nx && row >= 0 && row < grid->ny)) return false;
    const uint32_t x = (uint32_t)column, y = (uint32_t)row;
    *cell = (size_t)y * grid->nx + x;
    return (fabs(column - x - 0.5) + fabs(row - y - 0.5)) * grid->step <= RF_RIM;
}

bool rf_links_are_on_grid(const rf_batch *batch, const rf_grid *grid) {
    if (batch->content != RF_LINKS || batch->rx_copy.n || batch->rx_orientation.n ||
        batch->scene->metre != 1 || !grid->nx)
        return false;
    size_t cell;
    RF_EACH(const rf_v3, rx, batch->rx)
        if (!cell_of(grid, *rx, &cell)) return false;
    return true;
}

static rf_matrix_row *row_of(rf_link_matrix *m, const rf_batch *batch, size_t link) {
    const rf_v3 at = batch->tx.at[link];
    const uint64_t number = batch->transmitter.at[link];
    const double key[] = {(double)number, at.x, at.y, at.z};
    m->transmitter_keys.key_size = sizeof key;
    const uint32_t place = rf_table_add(&m->transmitter_keys, key);
    if (place == m->row.n) {
        uint64_t *cells =
            m->receivers.grid.nx ? rf_zalloc(m->receivers.at.n / WORD_BITS + 1, sizeof *cells) : NULL;
        RF_PUSH(m->row, (rf_matrix_row){rf_scene_retain(batch->scene), number, at, .has_cell = cells});
    }
    return &m->row.at[place];
}

static bool add_cell(rf_link_matrix *m, rf_matrix_row *row, uint64_t link, rf_v3 rx, rf_error *err) {
    size_t cell = 0;
    if (!cell_of(&m->receivers.grid, rx, &cell))
        return rf_fail(err, "a link's receiver is not on its scene's grid");
    cell += rf_layer_of_link(&m->receivers.grid, link) * rf_layer_cells(&m->receivers.grid);
    if (fabs(m->receivers.at.at[cell].z - rx.z) > RF_RIM)
        return rf_fail(err, "the streams put one cell at different heights; give each the same scene, "
                            "--height and --rx-above");
    m->receivers.at.at[cell] = rx;
    row->links += !has_cell(row, cell);
    row->has_cell[cell / WORD_BITS] |= (uint64_t)1 << cell % WORD_BITS;
    return true;
}

static void add_spot(rf_link_matrix *m, rf_matrix_row *row, const rf_link *link) {
    const double key[] = {link->rx.x, link->rx.y, link->rx.z, (double)link->rx_copy};
    m->receiver_keys.key_size = sizeof key;
    if (rf_table_add(&m->receiver_keys, key) == m->receivers.at.n) rf_receiver_list_add(&m->receivers, link);
    row->links++;
}

bool rf_matrix_add(rf_link_matrix *m, const rf_batch *batch, const rf_grid *grid, rf_error *err) {
    if (!m->row.n) {
        m->receivers.grid = *grid;
        RF_RESIZE(m->receivers.at, rf_grid_cells(grid));
        for (size_t i = 0; i < m->receivers.at.n; i++) {
            m->receivers.at.at[i] = rf_grid_point(grid, i);
            m->receivers.at.at[i].z = NAN;
        }
    }
    if (!rf_check_same_grid(grid, &m->receivers.grid, err)) return false;
    rf_matrix_row *row = NULL;
    for (size_t i = 0; i < batch->link.n; i++) {
        if (!row || batch->transmitter.at[i] != row->number || !rf_same(batch->tx.at[i], row->at))
            row = row_of(m, batch, i);
        if (!grid->nx) add_spot(m, row, (rf_link[]){rf_batch_link(batch, i)});
        else if (!add_cell(m, row, batch->link.at[i], batch->rx.at[i], err)) return false;
    }
    return true;
}

static bool is_in_one_town(const rf_link_matrix *m, const rf_scene *scene, rf_error *err) {
    RF_EACH(const rf_matrix_row, row, m->row) {
        if (!rf_check_same_town(scene, row->scene, err)) return false;
        scene = row->scene;
    }
    return true;
}

bool rf_matrix_is_whole(const rf_link_matrix *m) {
    const size_t receivers =
        m->receivers.grid.on_floors ? rf_count_receivers(&m->receivers) : m->receivers.at.n;
    RF_EACH(const rf_matrix_row, row, m->row)
        if (row->links < receivers) return false;
    rf_error unread;
    return is_in_one_town(m, m->row.at->scene, &unread);
}

static int by_number_and_place(const void *left, const void *right) {
    const rf_matrix_row *a = left, *b = right;
    const double difference[] = {(double)a->number - (double)b->number, a->at.x - b->at.x, a->at.y - b->at.y,
                                 a->at.z - b->at.z};
    for (size_t k = 0; k < RF_COUNT(difference); k++)
        if (difference[k] != 0) return RF_COMPARE(difference[k], 0);
    return 0;
}

bool rf_matrix_join_job(rf_link_matrix *m, rf_prediction_job *job, double frequency, rf_error *err) {
    RF_EACH(const rf_v3, rx, m->receivers.at)
        if (isnan(rx->z) && !m->receivers.grid.on_floors)
            return rf_fail(err, "holds links to only a part of its grid; leave out scenegen's --shard, or "
                                "give it no more shards than masts");
    rf_sort(m->row.at, m->row.n, sizeof *m->row.at, by_number_and_place);
    if (!job->scene) {
        job->scene = rf_scene_retain(m->row.at->scene);
        job->receivers = m->receivers;
        m->receivers = (rf_receiver_list){0};
    } else if (!rf_receiver_lists_agree(&job->receivers, &m->receivers))
        return rf_fail(err, "its links and its predictions have different receivers; give each scenegen the "
                            "same scene, --grid, --area and --height");
    if (!is_in_one_town(m, job->scene, err) || !rf_expect_metres(job->scene, err)) return false;
    rf_sectors *sectors = &job->sectors;
    const uint64_t first_number = sectors->number.n ? sectors->number.at[sectors->number.n - 1] + 1 : 0;
    RF_EACH(const rf_matrix_row, row, m->row) {
        rf_sectors_add(sectors, row->scene, row->number, row->at, frequency);
        sectors->number.at[sectors->number.n - 1] += first_number;
    }
    return true;
}

rf_link_matrix rf_matrix_of_job(const rf_prediction_job *job) {
    rf_link_matrix m = {0};
    rf_scene *scene = rf_job_scene_with(job, &job->sectors);
    for (size_t i = 0; i < scene->sites.site.n; i++)
        RF_PUSH(m.row, (rf_matrix_row){rf_scene_retain(scene), i, scene->sites.site.at[i].at,
                                       .links = job->receivers.at.n});
    rf_scene_release(scene);
    return m;
}

void rf_matrix_free(rf_link_matrix *m) {
    RF_EACH(rf_matrix_row, row, m->row) {
        rf_scene_release(row->scene);
        free(row->has_cell);
    }
    free(m->row.at);
    rf_receiver_list_free(&m->receivers);
    rf_table_free(&m->transmitter_keys);
    rf_table_free(&m->receiver_keys);
    *m = (rf_link_matrix){0};
}

static bool share_mast(const rf_matrix_row *a, const rf_matrix_row *b) {
    const rf_site *one = rf_scene_site(a->scene, a->number), *other = rf_scene_site(b->scene, b->number);
    return a->scene == b->scene && rf_same(a->at, b->at) &&
           (one ? one->frequency : 0) == (other ? other->frequency : 0);
}

/* The sectors of a mast take turns in blocks of receivers, so that they are searched together. */
static rf_batch *next_batch(rf_matrix_source *s) {
    const rf_matrix_row *first = &s->matrix->row.at[s->row];
    size_t sectors = 1;
    while (s->row + sectors < s->matrix->row.n && share_mast(first, first + sectors)) sectors++;
    const size_t start = s->range.first + s->done,
                 end = RF_MIN(start + RF_MAX(RF_BATCH_LINKS / sectors, 1), s->range.end);
    rf_batch *batch = rf_batch_new(first->scene);
    for (const rf_matrix_row *row = first; row < first + sectors; row++)
        for (size_t receiver = start; receiver < end; receiver++)
            if (has_cell(row, receiver) && rf_has_receiver(s->receivers, receiver))
                rf_batch_add_link(batch, row->number * s->receivers->at.n + receiver, row->number, row->at,
                                  s->receivers->at.at[receiver]);
    for (size_t i = 0; (s->receivers->copy.n || s->receivers->turn.n) && i < batch->link.n; i++) {
        rf_link link = rf_receiver_link(s->receivers, batch->link.at[i] % s->receivers->at.n);
        link.tx = batch->tx.at[i];
        rf_batch_set_link(batch, i, &link);
    }
    s->done = end < s->range.end ? end - s->range.first : 0;
    if (!s->done) s->row += sectors;
    return batch;
}

bool rf_matrix_read(void *source, rf_item *item, rf_error *err) {
    rf_matrix_source *s = source;
    (void)err;
    *item = (rf_item){.type = RF_ITEM_NONE};
    if (!s->has_begun) {
        *item = (rf_item){RF_ITEM_HEADER, .header = rf_zalloc(1, sizeof(rf_header))};
        item->header->links =
            s->matrix->row.n *
            (s->receivers->grid.on_floors ? rf_count_receivers(s->receivers) : s->range.end - s->range.first);
    }
    while (item->type == RF_ITEM_NONE && s->row < s->matrix->row.n) {
        rf_batch *batch = next_batch(s);
        if (batch->link.n) *item = (rf_item){RF_ITEM_BATCH, .batch = batch};
        else rf_batch_free(batch);
    }
    s->has_begun = true;
    return true;
}
