package io.liverecord.internal.orm.eclipselink;

import io.liverecord.internal.capture.BoundRow;
import io.liverecord.internal.capture.BulkStatement;
import io.liverecord.internal.capture.CapturedModels;
import io.liverecord.internal.capture.ChangeSet;
import io.liverecord.internal.capture.ChildTable;
import io.liverecord.internal.capture.EntryKind;
import io.liverecord.internal.capture.Recorder;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.tenant.Tenants;
import io.liverecord.internal.value.ProviderObject;
import jakarta.persistence.EntityManagerFactory;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Listens to the statements of EclipseLink's session, for the changes that it calls no entity listener for: bulk
 * statements, the one DELETE that removes all the children of a parent, and the columns that a collection writes.
 */
final class EclipseLinkEvents {
    /** The children that a DELETE is expected to remove. */
    private record Expected(Model model, int rows) {}

    private final Recorder recorder;
    private final CapturedModels captured;
    private final EclipseLinkTables mapping;
    private final Tenants tenants;
    private final boolean usesBatches;
    private final Map<Object, Expected> deleting = Collections.synchronizedMap(new IdentityHashMap<>());

    private EclipseLinkEvents(ProviderObject session, Recorder recorder) {
        this.recorder = recorder;
        this.captured = recorder.captured();
        this.mapping = new EclipseLinkTables(session, captured);
        this.tenants = captured.models().tenants();
        this.usesBatches = session.ask("getPlatform").ask("usesBatchWriting").isTrue();
    }

    /** Hears the entity managers that begin their work from now on. */
    static void listen(EntityManagerFactory factory, Recorder recorder) {
        ProviderObject session = EclipseLinkTables.sessionOf(factory);
        ProviderObject events = session.ask("getEventManager");
        EclipseLinkEvents listener = new EclipseLinkEvents(session, recorder);
        try {
            ClassLoader loader =
                    Objects.requireNonNull(events.value()).getClass().getClassLoader();
            Class<?> type = Class.forName("org.eclipse.persistence.sessions.SessionEventListener", false, loader);
            events.ask("addListener", Proxy.newProxyInstance(loader, new Class<?>[] {type}, listener::dispatch));
        } catch (ClassNotFoundException changed) {
            throw new IllegalStateException(
                    "LiveRecord cannot listen to this version of EclipseLink. Use 4.0.", changed);
        }
    }

    @SuppressWarnings("ReferenceEquality") // A proxy has no other identity.
    private @Nullable Object dispatch(Object self, Method method, Object[] arguments) {
        switch (method.getName()) {
            case "preExecuteCall" -> beforeCall(new ProviderObject(arguments[0]));
            case "postExecuteCall" -> afterCall(new ProviderObject(arguments[0]));
            case "postExecuteQuery" -> afterQuery(new ProviderObject(arguments[0]));
            case "equals" -> {
                return self == arguments[0];
            }
            case "hashCode" -> {
                return System.identityHashCode(self);
            }
            case "toString" -> {
                return getClass().getName();
            }
            default -> {
                // The other events tell of no write.
            }
        }
        return null;
    }

    /** EclipseLink writes a row only where it has the session's tenant. */
    private void afterQuery(ProviderObject event) {
        if (!(tenants instanceof EclipseLinkTenants discriminated)) {
            return;
        }
        ProviderObject query = event.ask("getQuery");
        Object entity = query.ask("isObjectLevelModifyQuery").isTrue()
                ? query.ask("getObject").value()
                : null;
        Object tenant = entity != null && tenants.own(entity.getClass())
                ? discriminated.ofSession(event.ask("getSession"))
                : null;
        if (entity != null && tenant != null) {
            recorder.record(captured.ownership(entity, tenant));
        }
    }

    private void beforeCall(ProviderObject event) {
        ProviderObject call = event.ask("getCall");
        ProviderObject query = call.ask("getQuery");
        if (!query.ask("isModifyQuery").isTrue() || isBulk(query)) {
            return;
        }
        ChangeSet found = new ChangeSet();
        if (query.ask("isDataModifyQuery").isTrue()) {
            // Native SQL is the application's to report.
            if (!query.ask("isUserDefined").isTrue()) {
                beforeLinking(event, found);
            }
        } else if (query.ask("getDescriptor").ask("getJavaClass").value() instanceof Class<?> type) {
            Model model = captured.models().of(type);
            for (EclipseLinkTables.Link link :
                    model == null ? List.<EclipseLinkTables.Link>of() : mapping.linksTo(model)) {
                beforeWritingChild(event, link, found);
            }
        }
        recorder.record(found);
    }

    private void beforeLinking(ProviderObject event, ChangeSet found) {
        String sql = event.ask("getCall").ask("getSQLString").text();
        ProviderObject values = event.ask("getCall").ask("getQuery").ask("getTranslationRow");
        for (EclipseLinkTables.Link link : mapping.links()) {
            ChildTable children = link.children();
            if (sql.startsWith("UPDATE " + children.table() + " ") && mentionsAny(sql, children.linkColumns())) {
                BoundRow row = newRow(event);
                copy(event, values, link.joinFields(), link.joinFields(), row);
                copy(event, values, link.idFields(), link.idFields(), row);
                children.beforeLinking(row, found);
            }
        }
        // Removing a record of the inverse side deletes its rows from the join table, and so changes their owners.
        for (EclipseLinkTables.Link link : mapping.inverseJoinTables()) {
            ChildTable owners = link.children();
            if (sql.startsWith("DELETE FROM " + owners.table() + " ")
                    && !mentionsAny(sql, owners.child().names())) {
                BoundRow row = newRow(event);
                copy(event, values, link.sourceFields(), link.joinFields(), row);
                owners.noteChildren(EntryKind.UPDATE, row, found);
            }
        }
    }

    private void beforeWritingChild(ProviderObject event, EclipseLinkTables.Link link, ChangeSet found) {
        ChildTable children = link.children();
        ProviderObject call = event.ask("getCall");
        ProviderObject query = call.ask("getQuery");
        ProviderObject values = query.ask("getTranslationRow");
        String sql = call.ask("getSQLString").text();
        boolean deletes = sql.startsWith("DELETE FROM " + children.table() + " ");
        boolean inserts = sql.startsWith("INSERT INTO " + children.table() + " ");
        BoundRow row = newRow(event);
        if (query.ask("isDeleteAllQuery").isTrue()) {
            // The values are the parent's own, so they also tell which of several collections is being emptied.
            copy(event, values, link.sourceFields(), link.joinFields(), row);
            if (deletes && mentionsAny(sql, children.parent().names()) && !row.isEmpty()) {
                beforeDeletingChildren(call, children, row, found);
            }
        } else if (children.parentListsChildren()) {
            copy(event, values, link.idFields(), link.idFields(), row);
            if (deletes) {
                children.noteFormerParent(row, found);
            } else if (inserts || sql.startsWith("UPDATE " + children.table() + " ")) {
                copy(event, query.ask("getModifyRow"), link.linkFields(), link.linkFields(), row);
                children.beforeSaving(row, inserts, found);
            }
        }
    }

    private void beforeDeletingChildren(ProviderObject call, ChildTable children, BoundRow row, ChangeSet found) {
        Model child = children.child().model();
        captured.cascades().ofRemoving(child).forEach(found::suspect);
        for (ChildTable other : mapping.tables().listing(child)) {
            if (!other.equals(children)) {
                found.addWhole(other.parent().model());
            }
        }
        if (captured.contains(child)) {
            int rows = children.noteChildren(EntryKind.DESTROY, row, found);
            // A statement that waits in a batch answers 1, whatever it will do.
            deleting.put(call.value(), new Expected(child, usesBatches ? Math.max(1, rows) : rows));
        }
    }

    private void afterCall(ProviderObject event) {
        ProviderObject call = event.ask("getCall");
        ProviderObject query = call.ask("getQuery");
        if (!query.ask("isModifyAllQuery").isTrue()) {
            return;
        }
        Expected expected = deleting.remove(call.value());
        if (!(event.ask("getResult").value() instanceof Integer rows)) {
            return;
        }
        if (expected != null && rows > expected.rows()) {
            // Another transaction has added a child since they were read.
            ChangeSet found = new ChangeSet();
            found.addWhole(expected.model());
            recorder.record(found);
        } else if (isBulk(query) && rows != 0) {
            BulkStatement statement =
                    new BulkStatement(call.ask("getSQLString").text(), count -> lastParameters(call, count));
            recorder.record(statement.changes(mapping.tables(), captured));
        }
    }

    /** A mapping's own query to delete its children has a list of objects, if only an empty one. */
    private static boolean isBulk(ProviderObject query) {
        return query.ask("isModifyAllQuery").isTrue() && query.ask("getObjects").value() == null;
    }

    private static List<@Nullable Object> lastParameters(ProviderObject call, int count) {
        List<ProviderObject> all = call.ask("getParameters").list();
        List<@Nullable Object> last = new ArrayList<>();
        all.subList(Math.max(0, all.size() - count), all.size()).forEach(each -> last.add(each.value()));
        return last.size() == count ? last : List.of();
    }

    private static boolean mentionsAny(String sql, List<String> columns) {
        return columns.stream()
                .anyMatch(column -> sql.contains(" " + column + " = ") || sql.contains("(" + column + " = "));
    }

    private void copy(
            ProviderObject event,
            ProviderObject values,
            List<ProviderObject> from,
            List<ProviderObject> to,
            BoundRow row) {
        ProviderObject session = event.ask("getSession");
        for (int i = 0; i < from.size(); i++) {
            if (values.ask("containsKey", from.get(i).value()).isTrue()) {
                Object value = values.ask("get", from.get(i).value()).value();
                row.put(
                        mapping.columnName(to.get(i)),
                        value,
                        (statement, position) -> session.ask("getPlatform")
                                .ask("setParameterValueInDatabaseCall", value, statement, position, session.value()));
            }
        }
    }

    /** Under JTA, the accessor has no connection until its first call, and keeps it from then on. */
    private static BoundRow newRow(ProviderObject event) {
        return new BoundRow(() -> {
            ProviderObject accessor = event.ask("getCall").ask("getQuery").ask("getAccessor");
            accessor.ask("incrementCallCount", event.ask("getSession").value());
            try {
                return (Connection)
                        Objects.requireNonNull(accessor.ask("getConnection").value());
            } finally {
                accessor.ask("decrementCallCount");
            }
        });
    }
}
