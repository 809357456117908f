package io.liverecord.internal.dispatch;

import io.liverecord.Viewer;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.load.LoadCoordinator;
import io.liverecord.internal.load.LoggedKeys;
import io.liverecord.internal.load.SessionLoads;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.rights.RightsTracker;
import io.liverecord.internal.subscription.Registry;
import io.liverecord.internal.subscription.Session;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.tenant.TenantValues;
import io.liverecord.internal.tenant.Tenants;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The clients that have a session on this node. Confined to the dispatcher's thread. */
final class Clients {
    private record ViewerClients(Audience audience, Set<Client> clients) {}

    /** Null for the viewers who have none. */
    final @Nullable String tenant;

    final Registry registry;
    final RightsTracker rights;
    final LoadCoordinator loads;

    private final @Nullable String tenantTag;
    private final boolean seesAllTenants;
    private final Map<Session, Client> bySession = new LinkedHashMap<>();
    private final Map<Viewer, ViewerClients> byViewer = new HashMap<>();
    private final Map<String, Set<Client>> byName = new HashMap<>();

    Clients(@Nullable String tenant, Tenants tenants, Registry registry, RightsTracker rights, LoadCoordinator loads) {
        this.tenant = tenant;
        this.tenantTag = tenant == null ? null : TenantValues.tag(tenant);
        this.seesAllTenants = !tenants.exist() || tenants.isRoot(tenant);
        this.registry = registry;
        this.rights = rights;
        this.loads = loads;
    }

    int size() {
        return bySession.size();
    }

    Set<Session> sessions() {
        return bySession.keySet();
    }

    /** The changes that can be of records that these clients may see. */
    List<LogEntry> shareOf(ChangesByTenant changes) {
        return seesAllTenants ? changes.all() : changes.of(tenantTag);
    }

    /** Whether there is work for a round, even if it has no change for these clients. */
    boolean wantsRound() {
        return loads.hasFinished() || rights.wantsRound();
    }

    void greet(Client client, String name) {
        end(client);
        ViewerClients group = byViewer.computeIfAbsent(
                client.viewer, viewer -> new ViewerClients(new Audience(viewer), new HashSet<>(2)));
        group.clients.add(client);
        Session session = new Session(registry, group.audience, client.receiver);
        SessionLoads sessionLoads = new SessionLoads(loads, session, name, refusal -> fail(client, refusal));
        client.greeted = new Client.Greeted(name, session, sessionLoads);
        bySession.put(session, client);
        byName.computeIfAbsent(name, none -> new HashSet<>(2)).add(client);
    }

    void run(Client client, Consumer<SessionLoads> command) {
        try {
            if (client.greeted != null) {
                command.accept(client.greeted.loads());
            }
        } catch (Refusal refusal) {
            fail(client, refusal);
        }
    }

    void end(Client client) {
        Client.Greeted greeted = client.greeted;
        if (greeted == null) {
            return;
        }
        client.greeted = null;
        greeted.loads().end();
        bySession.remove(greeted.session());
        byName.computeIfPresent(greeted.name(), (name, set) -> set.remove(client) && set.isEmpty() ? null : set);
        ViewerClients group = Objects.requireNonNull(byViewer.get(client.viewer));
        if (group.clients.remove(client) && group.clients.isEmpty()) {
            byViewer.remove(client.viewer);
            rights.scopes().forget(group.audience);
        }
    }

    /** Forgets all that was worked out for a viewer whose rights changed. */
    void resync(Note revocation) {
        byViewer.values().stream()
                .filter(group -> revocation.isAbout(group.audience.viewer()))
                .flatMap(group -> group.clients.stream())
                .toList()
                .forEach(client -> {
                    end(client);
                    client.receiver.send(List.of(new Op.Resync()));
                });
    }

    /** For when this state cannot be trusted, not even to take itself apart. The caller drops it. */
    void abandon() {
        loads.abandonAll();
        for (Client client : bySession.values()) {
            client.greeted = null;
            client.receiver.send(List.of(new Op.Resync()));
        }
    }

    void acknowledge(LogEntry receipt, Models models) {
        for (Client client : byName.getOrDefault(receipt.note().subject(), Set.of())) {
            Client.Greeted greeted = client.greeted;
            if (greeted != null) {
                Op wrote = LoggedKeys.wrote(receipt, greeted.session().audience(), models);
                if (wrote != null) {
                    greeted.session().emit(wrote);
                }
            }
        }
    }

    /** @param at where the session stands, before the present round */
    void suspendAndRefresh(Session session, Cursor at) {
        Client client = bySession.get(session);
        if (client != null) {
            run(client, sessionLoads -> sessionLoads.suspendAndRefresh(at));
        }
    }

    /** @return how many clients were sent something */
    int commit(Op.Commit commit) {
        int sent = 0;
        for (Session session : registry.takeTouched()) {
            Client client = bySession.get(session);
            if (client != null && session.commit(commit)) {
                sent++;
                run(
                        client,
                        unused -> loads.context().checkRecords(session.replica().size()));
            }
        }
        return sent;
    }

    /** Sends a new cursor to the sessions that would need the log to resume, before it is pruned past theirs. */
    void renewCursors() {
        bySession.keySet().forEach(Session::renewCursor);
    }

    private void fail(Client client, Refusal refusal) {
        end(client);
        client.receiver.send(List.of(new Op.Failed(null, refusal)));
    }
}
