/* Storing, removing and altering files. */
#include "fs/dos/dos.h"
#include "fs/fork.h"
#include "fs/types.h"

static uint8_t nearest_type(a2_volume *volume, uint8_t type, a2_notes *notes) {
    uint8_t code;
    if (a2_type_to_code(volume->kind, type, &code)) {
        return type;
    }
    char name[A2_TYPE_NAME_SIZE];
    a2_type_name(A2_FS_PRODOS, type, name);
    a2_notes_add(notes, A2_NOTE_WARNING, "DOS has no type %s, so it is stored as B", name);
    return A2_TYPE_BIN;
}

static void set_type(a2_volume *volume, a2_dos_entry *entry, uint8_t type, uint8_t access) {
    uint8_t code = 0;
    a2_type_to_code(volume->kind, type, &code);
    entry->bytes[DOS_ENTRY_TYPE] = access & A2_ACCESS_WRITE ? code : code | DOS_LOCKED;
}

/* The last sector is always stored, since it alone gives a random-access file its length. */
static bool is_stored(const a2_fork *fork, size_t index) {
    return (index + 1) * A2_SECTOR_SIZE >= fork->bytes.size || !a2_fork_is_hole(fork, index, A2_SECTOR_SIZE);
}

/* Writes one list and its data. `*next` runs through `units`, where each list comes before its data. */
static bool store_list(a2_volume *volume, const a2_fork *fork, size_t position, const a2_unit_list *units,
                       size_t *next, a2_error *error) {
    size_t count = a2_units_for(fork->bytes.size, A2_SECTOR_SIZE);
    uint32_t list_unit = a2_units_at(units, (*next)++);
    uint8_t list[A2_SECTOR_SIZE] = {0};
    a2_put_le16(A2_WINDOW_OF(list), DOS_LIST_POSITION, (uint32_t)position);
    for (size_t i = 0; i < DOS_PAIRS_IN_LIST && position + i < count; i++) {
        if (!is_stored(fork, position + i)) {
            continue;
        }
        uint32_t unit = a2_units_at(units, (*next)++);
        a2_dos_put_link(volume, A2_WINDOW_OF(list), DOS_LIST_PAIRS + 2 * i, unit);
        a2_span rest = a2_span_from(a2_buffer_span(&fork->bytes), (position + i) * A2_SECTOR_SIZE);
        if (!a2_unit_write_padded(volume, unit, rest, error)) {
            return false;
        }
    }
    a2_dos_put_link(volume, A2_WINDOW_OF(list), DOS_LINK, a2_units_at(units, *next));
    return a2_unit_write(volume, list_unit, list, error);
}

/* Stores the fork sector for sector, and points the entry at it. */
static bool store_sectors(a2_volume *volume, const a2_fork *fork, a2_dos_entry *entry, a2_error *error) {
    size_t count = a2_units_for(fork->bytes.size, A2_SECTOR_SIZE);
    size_t lists = count > 0 ? a2_units_for(count, DOS_PAIRS_IN_LIST) : 1;
    size_t needed = lists;
    for (size_t i = 0; i < count; i++) {
        needed += is_stored(fork, i);
    }
    a2_unit_list units = {0};
    bool stored = a2_space_take(volume, needed, &units, error);
    for (size_t list = 0, next = 0; stored && list < lists; list++) {
        stored = store_list(volume, fork, list * DOS_PAIRS_IN_LIST, &units, &next, error);
    }
    a2_dos_put_link(volume, A2_WINDOW_OF(entry->bytes), DOS_ENTRY_LIST, a2_units_at(&units, 0));
    a2_put_le16(A2_WINDOW_OF(entry->bytes), DOS_ENTRY_SECTORS, (uint32_t)needed);
    a2_buffer_free(&units);
    return stored;
}

/* Behind a header there are no holes, since DOS stops loading at the first. */
static bool store_content(a2_volume *volume, const a2_fork *content, uint8_t type, uint16_t address,
                          a2_dos_entry *entry, a2_error *error) {
    if (a2_dos_header_size(type) == 0) {
        return store_sectors(volume, content, entry, error);
    }
    if (content->bytes.size > UINT16_MAX) {
        return A2_FAIL(error, A2_ERROR_LIMIT,
                       "%zu bytes is too long: a DOS file of type A, I or B holds up to %d",
                       content->bytes.size, UINT16_MAX);
    }
    a2_fork whole = {0};
    if (type == A2_TYPE_BIN) {
        a2_buffer_add_le16(&whole.bytes, address);
    }
    a2_buffer_add_le16(&whole.bytes, (uint32_t)content->bytes.size);
    a2_buffer_add(&whole.bytes, a2_buffer_span(&content->bytes));
    bool stored = a2_buffer_ok(&whole.bytes, error) && store_sectors(volume, &whole, entry, error);
    a2_buffer_free(&whole.bytes);
    return stored;
}

bool a2_dos_add(a2_volume *volume, a2_node *node, const a2_file *file, a2_notes *notes, a2_error *error) {
    uint8_t type = nearest_type(volume, file->attributes.type, notes);
    a2_dos_entry entry = {0};
    a2_dos_set_name(&entry, &node->name);
    set_type(volume, &entry, type, file->attributes.access);
    return a2_dos_take_entry(volume, node, error) &&
           (file->whole_sectors
                ? store_sectors(volume, &file->data, &entry, error)
                : store_content(volume, &file->data, type, file->attributes.aux, &entry, error)) &&
           a2_dos_put_entry(volume, node->place, &entry, error);
}

static bool is_caption(a2_volume *volume, const a2_dos_entry *entry) {
    a2_dos_file file;
    a2_dos_file_load(volume, entry, &file);
    a2_dos_file_free(&file);
    return file.is_caption;
}

bool a2_dos_move(a2_volume *volume, a2_node *node, a2_node *old_parent, a2_error *error) {
    (void)old_parent;
    a2_dos_entry entry = a2_dos_get_entry(volume, node->place);
    bool was_caption = is_caption(volume, &entry);
    a2_dos_set_name(&entry, &node->name);
    /* Under a plain name, only its claim to no sectors tells a title from a file that has lost them. */
    if (was_caption && !is_caption(volume, &entry)) {
        a2_put_le16(A2_WINDOW_OF(entry.bytes), DOS_ENTRY_SECTORS, 0);
    }
    return a2_dos_put_entry(volume, node->place, &entry, error);
}

static void release_sectors(a2_volume *volume, const a2_dos_entry *entry) {
    a2_dos_file file;
    a2_dos_file_load(volume, entry, &file);
    a2_space_release(volume, &file.lists);
    a2_space_release(volume, &file.data);
    a2_dos_file_free(&file);
}

bool a2_dos_remove(a2_volume *volume, const a2_node *node, a2_error *error) {
    a2_dos_entry entry = a2_dos_get_entry(volume, node->place);
    release_sectors(volume, &entry);
    entry.bytes[DOS_ENTRY_OLD_TRACK] = entry.bytes[DOS_ENTRY_LIST];
    entry.bytes[DOS_ENTRY_LIST] = DOS_DELETED;
    a2_tree_offer_vacancy(node->parent, node->place);
    return a2_dos_put_entry(volume, node->place, &entry, error);
}

bool a2_dos_revive(a2_volume *volume, a2_entry_place place, a2_error *error) {
    a2_dos_entry entry = a2_dos_get_entry(volume, place);
    entry.bytes[DOS_ENTRY_LIST] = entry.bytes[DOS_ENTRY_OLD_TRACK];
    entry.bytes[DOS_ENTRY_OLD_TRACK] = ' ' | DOS_HIGH_BIT;

    return a2_dos_put_entry(volume, place, &entry, error);
}

/* A type with another header needs the content stored afresh. */
static bool change_header(a2_volume *volume, a2_entry_place place, uint8_t type, uint16_t address,
                          a2_dos_entry *entry, a2_error *error) {
    a2_file file = {0};
    a2_notes losses = {0};
    bool changed = a2_dos_read(volume, place, A2_READ_CONTENT, &file, &losses, error);
    if (changed && losses.count > 0) {
        changed = A2_FAIL(error, A2_ERROR_LOSSY, "the new type would lose data: %s", losses.items[0].text);
    }
    if (changed) {
        release_sectors(volume, entry);
        changed = store_content(volume, &file.data, type, address, entry, error);
    }
    a2_notes_free(&losses);
    a2_file_free(&file);
    return changed;
}

static bool change_address(a2_volume *volume, const a2_dos_entry *entry, uint16_t address, a2_error *error) {
    a2_dos_file file;
    a2_dos_file_load(volume, entry, &file);
    uint32_t first = a2_units_at(&file.data, 0);
    a2_dos_file_free(&file);
    uint8_t sector[A2_SECTOR_SIZE];
    if (first == 0) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED, "the file has no sector to hold an address");
    }
    if (!a2_unit_read(volume, first, sector, error)) {
        return false;
    }
    a2_put_le16(A2_WINDOW_OF(sector), 0, address);
    return a2_unit_write(volume, first, sector, error);
}

bool a2_dos_set_attributes(a2_volume *volume, a2_entry_place place, const a2_attributes *attributes,
                           a2_notes *notes, a2_error *error) {
    a2_entry old = {0};
    a2_dos_describe(volume, place, &old, NULL);
    uint8_t type = nearest_type(volume, attributes->type, notes);
    bool has_new_aux = attributes->aux != old.attributes.aux;
    if (attributes->modified.year != 0 || attributes->created.year != 0) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED, "DOS keeps no dates");
    }
    if (has_new_aux && type != A2_TYPE_BIN) {
        return A2_FAIL(error, A2_ERROR_UNSUPPORTED, "DOS keeps an address only for a file of type B");
    }
    a2_dos_entry entry = a2_dos_get_entry(volume, place);
    if (a2_dos_header_size(type) != a2_dos_header_size(old.attributes.type)) {
        if (!change_header(volume, place, type, attributes->aux, &entry, error)) {
            return false;
        }
    } else if (has_new_aux && !change_address(volume, &entry, attributes->aux, error)) {
        return false;
    }
    uint8_t old_code = entry.bytes[DOS_ENTRY_TYPE] & ~DOS_LOCKED;
    set_type(volume, &entry, type, attributes->access);
    entry.bytes[DOS_ENTRY_TYPE] |= type == old.attributes.type ? old_code : 0;
    return a2_dos_put_entry(volume, place, &entry, error);
}
