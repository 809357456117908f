package io.liverecord.internal.mapping;

import static io.liverecord.internal.dispatch.TestClient.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.liverecord.Attributes;
import io.liverecord.Dependency;
import io.liverecord.LiveRecord;
import io.liverecord.Viewer;
import io.liverecord.WritePolicy;
import io.liverecord.internal.dispatch.TestClient;
import io.liverecord.internal.dispatch.TestEngine;
import io.liverecord.internal.dispatch.TestQuery;
import io.liverecord.internal.log.Stack;
import io.liverecord.internal.log.TestLog;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.orm.Proxies;
import io.liverecord.internal.subscription.Includes;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Policies, dependencies and includes that name what is inside an embeddable. */
@ParameterizedClass
@MethodSource(Stack.SELECTED)
class EmbeddedPathsTest {
    private static volatile Attributes granted;

    @Parameter
    Stack stack;

    private TestLog log;
    private TestEngine engine;

    @Entity(name = "Country")
    @LiveRecord(visible = "name", queryable = "name")
    public static class Country {
        @Id
        long id;

        String name;
        boolean closed;

        @OneToMany(mappedBy = "address.country")
        List<Person> residents = new ArrayList<>();
    }

    @Embeddable
    public static class Address {
        String city;
        String street;

        @ManyToOne(fetch = FetchType.LAZY)
        Country country;
    }

    @Entity(name = "Person")
    @LiveRecord
    public static class Person {
        @Id
        long id;

        @Embedded
        Address address;
    }

    public static class PersonPolicy implements WritePolicy<Person> {
        @Override
        public Attributes visibleAttributes(Person person, Viewer viewer) {
            Country country = person.address == null ? null : person.address.country;
            return country != null && ((Country) Proxies.unwrap(country)).closed ? Attributes.none() : granted;
        }

        @Override
        public Attributes queryableAttributes(Viewer viewer) {
            return granted;
        }

        @Override
        public Attributes writableAttributes(Viewer viewer) {
            return granted;
        }

        @Override
        public List<Dependency> dependsOn() {
            return List.of(Dependency.on("address.country"));
        }
    }

    @BeforeEach
    void open() {
        granted = Attributes.of("address");
        log = TestLog.on(stack, Country.class, Address.class, Person.class)
                .policies(new PersonPolicy())
                .open();
        log.write(manager -> {
            for (String name : List.of("Norway", "Peru")) {
                Country country = new Country();
                country.id = name.length();
                country.name = name;
                manager.persist(country);
            }
            Person ann = new Person();
            ann.id = 1;
            ann.address = new Address();
            ann.address.city = "Oslo";
            ann.address.street = "Storgata";
            ann.address.country = manager.find(Country.class, 6L);
            manager.persist(ann);
        });
        engine = new TestEngine(log);
    }

    @AfterEach
    void close() {
        log.close();
    }

    @Test
    void onlyTheNamedPartsTravelOrCanBeAskedFor() {
        granted = Attributes.of("address.city");
        TestClient client = engine.connect("ann");
        TestQuery byCity = client.query("Person", "{'where': {'address_city': 'Oslo'}, 'sort': 'address_city'}");
        List<TestQuery> refused = Stream.of(
                        "'where': {'address_street': 'x'}",
                        "'sort': 'address_street'",
                        "'where': {'address_country_name': 'x'}")
                .map(option -> client.query("Person", "{" + option + "}"))
                .toList();
        client.query("Person", "{'include': ['address.country']}");
        engine.settle();

        assertThat(byCity.ids).containsExactly("1");
        assertThat(client.record("Person", 1)).isEqualTo(json("{'id':1,'address':{'city':'Oslo'}}"));
        assertThat(refused).allMatch(query -> query.error.startsWith("forbidden"));
        assertThat(client.records("Country")).isEmpty();

        client.takeOps();
        change(person -> person.address.street = "Kirkeveien");
        assertThat(client.takeOps()).isEmpty();
    }

    @Test
    void aPartlyVisibleEmbeddableDoesNotTellWhetherTheRestIsNull() {
        granted = Attributes.of("address.city");
        TestClient client = engine.connect("ann");
        client.follow("Person", 1);

        change(person -> person.address.city = null);
        assertThat(client.record("Person", 1)).isEqualTo(json("{'id':1,'address':{'city':null}}"));
        change(person -> person.address = null);
        assertThat(client.record("Person", 1)).isEqualTo(json("{'id':1,'address':{'city':null}}"));
    }

    @Test
    void aPartCanBeLeftOutAndTheLastWordOnAnEmbeddableCounts() {
        assertThat(visible(Attributes.allBut("address.street"))).isEqualTo("[id, address.city, address.country]");
        assertThat(visible(Attributes.of("address").without("address.street", "address.country")))
                .isEqualTo("[id, address.city]");
        assertThat(visible(Attributes.allBut("address").and("address.city"))).isEqualTo("[id, address.city]");
        assertThat(visible(Attributes.of("id", "address.city").without("address")))
                .isEqualTo("[id]");
        assertThat(visible(Attributes.allBut("address.street").and("address"))).isEqualTo("[id, address]");
        assertThatThrownBy(() -> visible(Attributes.of("address.town")))
                .hasMessageContaining("Did you mean \"address.");
    }

    @Test
    void aRightToSomePartsDoesNotAllowReplacingTheEmbeddable() {
        Model model = log.catalog().models().of(Person.class);
        assertThat(log.catalog().policies().settable(model, engine.viewer("ann")))
                .map(Attribute::path)
                .containsExactly("address");

        granted = Attributes.allBut("address.street");
        assertThat(log.catalog().policies().settable(model, engine.viewer("ann")))
                .isEmpty();
    }

    @Test
    void anIncludeFollowsTheLinkInBothDirections() {
        TestClient forwards = engine.connect("ann");
        TestClient backwards = engine.connect("bob");
        forwards.query("Person", "{'include': ['address.country']}");
        backwards.query("Country", "{'where': {'name': 'Peru'}, 'include': ['residents.address_country']}");
        engine.settle();
        assertThat(forwards.records("Country")).containsOnlyKeys("6");
        assertThat(backwards.records("Person")).isEmpty();

        log.write(manager -> manager.find(Person.class, 1L).address.country = manager.find(Country.class, 4L));
        engine.settle();

        assertThat(forwards.records("Country")).containsOnlyKeys("4");
        assertThat(backwards.records("Person")).containsOnlyKeys("1");
        assertThat(new Includes(log.catalog().models().of(Person.class), List.of("address.country")).describe())
                .contains("\"address_country\":{\"model\":\"Country\",\"foreignKey\":\"address.country_id\"");
    }

    @Test
    void aDependencyThroughTheEmbeddableRevokes() {
        TestQuery people = engine.connect("ann").query("Person", "{}");
        engine.settle();
        assertThat(people.ids).containsExactly("1");

        log.write(manager -> manager.find(Country.class, 6L).closed = true);
        engine.settle();

        assertThat(people.ids).isEmpty();
    }

    private void change(Consumer<Person> change) {
        log.write(manager -> change.accept(manager.find(Person.class, 1L)));
        engine.settle();
    }

    private String visible(Attributes names) {
        granted = names;
        return log.catalog()
                .policies()
                .visible(new Person(), engine.viewer("ann"))
                .toString();
    }
}
