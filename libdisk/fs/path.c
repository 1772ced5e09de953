#include "fs/path.h"

#include <string.h>

a2_span a2_path_next_part(const a2_volume *volume, const char **path) {
    const char *start = *path;
    size_t length = a2_volume_has_directories(volume) ? strcspn(start, "/") : strlen(start);
    *path = start + length + strspn(start + length, "/");
    return (a2_span){(const uint8_t *)start, length};
}

a2_node *a2_path_child(a2_tree *tree, a2_node *directory, a2_span part, a2_error *error) {
    if (!directory->directory) {
        a2_error_set(error, A2_ERROR_NOT_FOUND, "a part of the path is a file, not a directory");
        return NULL;
    }
    if (!a2_tree_scan(tree, directory, error)) {
        return NULL;
    }
    a2_name name;
    unsigned rivals = 0;
    a2_node *node = a2_name_parse(part, &name) ? a2_tree_find(tree, directory, &name, &rivals) : NULL;
    if (rivals > 1) {
        a2_error_set(error, A2_ERROR_INVALID, "%u names differ from this only in case; give one exactly",
                     rivals);
        return NULL;
    }
    if (!node) {
        a2_error_set(error, A2_ERROR_NOT_FOUND, "no such %sfile", tree->of_deleted ? "deleted " : "");
    }
    return node;
}

static bool is_volume_name(const a2_volume *volume, a2_span typed) {
    a2_name name;
    return a2_name_parse(typed, &name) && a2_name_equal_but_for_case(&name, &volume->name);
}

/* Without a leading slash, an entry in the root comes before a volume of the same name. */
const char *a2_path_from_root(a2_tree *tree, const char *path) {
    const a2_volume *volume = tree->volume;
    const char *start = path + strspn(path, "/");
    const char *rest = start;
    bool is_entry = a2_path_child(tree, &tree->root, a2_path_next_part(volume, &rest), NULL) != NULL;
    if (is_entry && (start == path || *rest == '\0')) {
        return start;
    }
    size_t length = strcspn(start, volume->kind == A2_FS_PASCAL ? "/:" : "/");
    bool is_set_off = start != path || start[length] != '\0';
    if (!is_set_off || !is_volume_name(volume, (a2_span){(const uint8_t *)start, length})) {
        return start;
    }
    rest = start + length + (start[length] != '\0');
    return rest + strspn(rest, "/");
}

/* Follows every part but the last. */
static a2_node *walk(a2_tree *tree, const char *path, a2_span *last, a2_error *error) {
    const char *rest = a2_path_from_root(tree, path);
    a2_node *node = &tree->root;
    *last = a2_path_next_part(tree->volume, &rest);
    while (node && *rest != '\0') {
        node = a2_path_child(tree, node, *last, error);
        *last = a2_path_next_part(tree->volume, &rest);
    }
    return node;
}

a2_node *a2_path_find(a2_tree *tree, const char *path, a2_error *error) {
    a2_span last = {0};
    a2_node *node = *path == '\0' ? &tree->root : walk(tree, path, &last, error);
    if (node && last.size > 0) {
        node = a2_path_child(tree, node, last, error);
    }
    if (!node) {
        a2_error_prefix(error, "%s", path);
    }
    return node;
}

a2_node *a2_path_find_parent(a2_tree *tree, const char *path, a2_span *last, a2_error *error) {
    a2_error cause = {.code = A2_ERROR_NOT_FOUND};
    a2_node *node = walk(tree, path, last, &cause);
    if (node && node->directory && a2_tree_scan(tree, node, &cause)) {
        return node;
    }
    a2_error_set(error, cause.code, "%s: %s", path,
                 cause.code == A2_ERROR_NOT_FOUND ? "its directory does not exist" : cause.message);
    return NULL;
}
