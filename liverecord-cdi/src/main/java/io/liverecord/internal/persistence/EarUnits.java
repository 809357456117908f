package io.liverecord.internal.persistence;

import io.liverecord.internal.Mistakes;
import io.liverecord.internal.ear.ContainerUnit;
import io.liverecord.internal.ear.UnitFinder;
import io.liverecord.internal.ear.liberty.LibertyUnits;
import io.liverecord.internal.ear.payara.PayaraUnits;
import io.liverecord.internal.ear.wildfly.WildFlyUnits;
import io.liverecord.internal.tables.UpdateRow;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.lang.System.Logger.Level;
import java.util.List;
import javax.naming.NamingException;

/** Finds the live unit where no reference leads to it, as in an EAR. */
final class EarUnits {
    private static final System.Logger LOG = System.getLogger(EarUnits.class.getName());
    private static final List<UnitFinder> SERVERS = List.of(new PayaraUnits(), new WildFlyUnits(), new LibertyUnits());

    record Found(EntityManagerFactory factory, EntityManager persistenceContext) {}

    private EarUnits() {}

    /** @throws Mistakes.Found unless exactly one unit of the application names our mapping file */
    static Found find(TransactionSynchronizationRegistry registry) {
        UnitFinder server = SERVERS.stream()
                .filter(each -> each.recognises(registry.getClass().getName()))
                .findFirst()
                .orElseThrow(() -> new Mistakes.Found("LiveRecord cannot find the persistence unit. On this server, put"
                        + " persistence.xml and LiveRecord's three jars in one WAR."));
        try {
            ContainerUnit unit = choose(server.units(registry));
            LOG.log(Level.INFO, "LiveRecord uses the persistence unit {0}", unit.name());
            return new Found(unit.factory(), unit.persistenceContext());
        } catch (ReflectiveOperationException | NamingException changed) {
            throw new IllegalStateException(
                    "LiveRecord cannot list the persistence units on this version of the server. Use one that"
                            + " docs/servers.md lists, or put persistence.xml and LiveRecord's three jars in one WAR.",
                    changed);
        }
    }

    static ContainerUnit choose(List<ContainerUnit> units) {
        List<ContainerUnit> live = units.stream()
                .filter(unit -> UpdateRow.isIn(unit.factory().getMetamodel()))
                .toList();
        if (live.size() > 1) {
            throw new Mistakes.Found(
                    "LiveRecord cannot start: the persistence units " + names(live)
                            + " all name META-INF/liverecord-orm.xml, and only one unit can be live. Remove it from the others.");
        } else if (live.isEmpty()) {
            throw new Mistakes.Found("LiveRecord cannot start: of the persistence units that the server has started, "
                    + names(units)
                    + ", none has <mapping-file>META-INF/liverecord-orm.xml</mapping-file>. Add it to a JTA"
                    + " unit that some bean of the application uses through @PersistenceContext.");
        }
        return live.get(0);
    }

    private static List<String> names(List<ContainerUnit> units) {
        return units.stream().map(ContainerUnit::name).sorted().toList();
    }
}
