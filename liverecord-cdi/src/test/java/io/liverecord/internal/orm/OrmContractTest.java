package io.liverecord.internal.orm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.liverecord.internal.Mistakes;
import io.liverecord.internal.capture.OrmCapture;
import io.liverecord.internal.model.Unit;
import io.liverecord.internal.persistence.FreshReads;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.query.OrmQueries;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Convert;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderBy;
import jakarta.persistence.PrePersist;
import jakarta.persistence.metamodel.Metamodel;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What every {@link Orm} must do by itself. Its queries and capture have their own tests, which run on each provider too. */
@ParameterizedClass
@EnumSource(Unit.Jpa.class)
class OrmContractTest {
    private static Unit unit;
    private static Metamodel metamodel;
    private static Orm orm;

    @Parameter
    Unit.Jpa provider;

    @BeforeParameterizedClassInvocation
    static void open(Unit.Jpa provider) {
        unit = new Unit(provider, Ship.class, Sailor.class, Flag.class, Upper.class);
        metamodel = unit.factory.getMetamodel();
        orm = Orms.of(metamodel);
        Ship ship = new Ship();
        ship.id = 1;
        unit.persist(ship);
    }

    @AfterParameterizedClassInvocation
    static void close() {
        unit.close();
    }

    @Test
    void isChosenForItsProviderAndHasEveryPart() {
        assertThat(orm.name()).isEqualToIgnoringCase(provider.name());
        assertThat(unit.<Orm>read(Orms::of)).isSameAs(orm);
        assertThat(orm).isInstanceOf(OrmQueries.class).isInstanceOf(OrmCapture.class);
        assertThat(Orms.all()).hasSameSizeAs(Unit.Jpa.values());
    }

    @Test
    void aVersionThatLacksAMethodOrAClassIsRefusedByName() {
        orm.probe(metamodel);
        String type = metamodel.getClass().getName();
        RequiredMethods more = new RequiredMethods(
                orm.name(), Map.of(type, List.of("getEntities", "getFuture"), "org.example.Gone", List.of()));

        assertThatThrownBy(() -> more.check(getClass().getClassLoader()))
                .isInstanceOf(Mistakes.Found.class)
                .hasMessageContainingAll(orm.name(), type + ".getFuture()", "org.example.Gone")
                .hasMessageNotContaining("getEntities");
    }

    @Test
    void theProbeListsExactlyWhatIsCalledByReflection() throws IOException {
        Pattern call = Pattern.compile("\\.(?:ask|method)\\(\\s*\"(\\w+)\"");
        Path sources = Path.of(
                "../liverecord-cdi/src/main/java",
                orm.getClass().getPackageName().split("\\.", -1));
        TreeSet<String> called = new TreeSet<>();
        try (Stream<Path> files = Files.list(sources)) {
            for (Path file : files.toList()) {
                call.matcher(Files.readString(file)).results().forEach(each -> called.add(each.group(1)));
            }
        }

        assertThat(RequiredMethods.of(orm).byClass().values().stream()
                        .flatMap(List::stream)
                        .distinct())
                .containsExactlyInAnyOrderElementsOf(called);
    }

    @Test
    void loadsAndAnswersWhereNoProviderIsVisible() throws Exception {
        List<URL> rest = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (!entry.matches(".*(hibernate-core|org\\.eclipse\\.persistence|eclipselink)[^/]*\\.jar")) {
                rest.add(Path.of(entry).toUri().toURL());
            }
        }
        try (URLClassLoader bare = new URLClassLoader(rest.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            Object adapter =
                    bare.loadClass(orm.getClass().getName()).getConstructor().newInstance();
            Class<?> type = bare.loadClass(Orm.class.getName());

            assertThatThrownBy(() -> bare.loadClass(metamodel.getClass().getName()))
                    .isInstanceOf(ClassNotFoundException.class);
            assertThat(type.getMethod("proxies").invoke(adapter)).isNull();
            assertThat(type.getMethod("annotations").invoke(adapter)).isNotNull();
        }
    }

    @Test
    void readsTheMappingOfAttributesAndOfTheirParts() {
        AttributeMapping crew = orm.mapping(metamodel, Ship.class, List.of("crew"));
        AttributeMapping ship = orm.mapping(metamodel, Sailor.class, List.of("ship"));
        AttributeMapping country = orm.mapping(metamodel, Ship.class, List.of("flag", "country"));

        assertThat(List.of(crew.mappedBy(), ship.mappedBy())).containsExactly("ship", "");
        assertThat(List.of(crew.ordered(), ship.ordered())).containsExactly(true, false);
        assertThat(List.of(country.converted(), ship.converted())).containsExactly(true, false);
        assertThat(country.converter().apply("no")).isEqualTo("NO");
    }

    @Test
    void aUnitWithoutTenantsHasNone() {
        assertThat(orm.tenants(metamodel).exist()).isFalse();
        assertThat(orm.separateTenantTables(metamodel)).isEmpty();
    }

    @Test
    void aFreshReadSeesWhatSqlWroteInItsTransaction() {
        try (EntityManager manager = unit.factory.createEntityManager()) {
            manager.getTransaction().begin();
            FreshReads.adopt(manager);
            new Jdbc(manager).update("UPDATE Ship SET name = 'Fram'");

            assertThat(manager.find(Ship.class, 1L).name).isEqualTo("Fram");
            manager.getTransaction().rollback();
        }
        assertThat(unit.<String>read(manager -> manager.find(Ship.class, 1L).name))
                .isNull();
    }

    @Test
    void aReferenceIsSeenThrough() {
        Object entity = unit.read(manager -> Proxies.unwrap(manager.getReference(Ship.class, 1L)));

        assertThat(entity).isExactlyInstanceOf(Ship.class);
    }

    @Test
    void knowsTheFrameThatCallsACallback() {
        Throwable failure = catchThrowable(() -> unit.persist(new Sailor()));

        assertThat(failure.getStackTrace()).anyMatch(orm::callsEntityCallback);
        assertThat(new Throwable().getStackTrace()).noneMatch(orm::callsEntityCallback);
    }

    @Entity(name = "Ship")
    public static class Ship {
        @Id
        long id;

        String name;

        @Embedded
        Flag flag;

        @OneToMany(mappedBy = "ship")
        @OrderBy("id")
        List<Sailor> crew;
    }

    @Entity(name = "Sailor")
    public static class Sailor {
        @Id
        long id;

        @ManyToOne
        Ship ship;

        @PrePersist
        void refuse() {
            throw new IllegalStateException("No berth");
        }
    }

    @Embeddable
    public static class Flag {
        @Convert(converter = Upper.class)
        String country;
    }

    @jakarta.persistence.Converter
    public static class Upper implements AttributeConverter<String, String> {
        @Override
        public String convertToDatabaseColumn(String value) {
            return value == null ? null : value.toUpperCase(Locale.ROOT);
        }

        @Override
        public String convertToEntityAttribute(String column) {
            return column;
        }
    }
}
