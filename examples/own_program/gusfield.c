/* Gusfield's cut tree, as a program that a study can time: gusfield INSTANCE FACTOR
 *
 * Flows are found by capacity scaling. Each phase divides the least capacity of a path by FACTOR,
 * and a FACTOR of 1 takes any path from the start.
 */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef long long Capacity;

/* Nodes count from 1. Arcs count from 2, and arc ^ 1 is the reverse of arc. */
static int n, arcs = 2, *first, *next, *head, *via, *queue;
static Capacity *capacity, *residual, largest = 1, paths;

static void add_arc(int u, int v, Capacity c) {
    head[arcs] = v, capacity[arcs] = c, next[arcs] = first[u], first[u] = arcs++;
    if (c > largest) largest = c;
}

/* Whether arcs with at least `least` to spare lead to the sink. via[v] is 0 for the nodes that are not reached. */
static int search(int source, int sink, Capacity least) {
    for (int v = 1; v <= n; v++) via[v] = 0;
    via[source] = 1, queue[0] = source;
    for (int done = 0, found = 1; done < found && !via[sink]; done++)
        for (int arc = first[queue[done]]; arc; arc = next[arc])
            if (residual[arc] >= least && !via[head[arc]]) via[head[arc]] = arc, queue[found++] = head[arc];
    return via[sink];
}

/* Afterwards, via marks the source's side of a minimum cut. */
static Capacity max_flow(int source, int sink, int factor) {
    Capacity value = 0, least = 1;
    for (int arc = 2; arc < arcs; arc++) residual[arc] = capacity[arc];
    while (factor > 1 && least <= largest / factor) least *= factor;
    for (; least; least = factor > 1 ? least / factor : 0)
        for (; search(source, sink, least); paths++) {
            Capacity spare = residual[via[sink]];
            for (int v = sink; v != source; v = head[via[v] ^ 1])
                if (residual[via[v]] < spare) spare = residual[via[v]];
            for (int v = sink; v != source; v = head[via[v] ^ 1])
                residual[via[v]] -= spare, residual[via[v] ^ 1] += spare;
            value += spare;
        }
    return value;
}

static double now(void) {
    struct timespec moment;
    clock_gettime(CLOCK_MONOTONIC, &moment);
    return moment.tv_sec + moment.tv_nsec * 1e-9;
}

int main(int count, char **arguments) {
    FILE *file = count == 3 ? fopen(arguments[1], "r") : NULL;
    int m, u, v;
    if (!file || fscanf(file, "p cut %d %d", &n, &m) != 2) {
        fputs("usage: gusfield INSTANCE FACTOR, where INSTANCE is a DIMACS file\n", stderr);
        return 2;
    }
    int factor = atoi(arguments[2]), *parent = calloc(n + 1, sizeof(int));
    Capacity c, *weight = calloc(n + 1, sizeof c);
    first = calloc(n + 1, sizeof(int)), via = calloc(n + 1, sizeof(int)), queue = calloc(n, sizeof(int));
    next = calloc(2 * m + 2, sizeof(int)), head = calloc(2 * m + 2, sizeof(int));
    capacity = calloc(2 * m + 2, sizeof c), residual = calloc(2 * m + 2, sizeof c);
    while (m-- && fscanf(file, " a %d %d %lld", &u, &v, &c) == 3) add_arc(u, v, c), add_arc(v, u, c);

    double start = now();
    for (v = 2; v <= n; v++) parent[v] = 1;
    for (int source = 2; source <= n; source++) {
        int sink = parent[source];
        weight[source] = c = max_flow(source, sink, factor);
        for (v = 1; v <= n; v++)
            if (v != source && via[v] && parent[v] == sink) parent[v] = source;
        if (via[parent[sink]]) {
            parent[source] = parent[sink], parent[sink] = source;
            weight[source] = weight[sink], weight[sink] = c;
        }
    }
    printf("c metric seconds %.9f\nc metric paths %lld\n", now() - start, paths);
    for (v = 2; v <= n; v++) printf("a %d %d %lld\n", v, parent[v], weight[v]);
    return 0;
}
