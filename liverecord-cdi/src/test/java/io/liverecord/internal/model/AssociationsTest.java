package io.liverecord.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.liverecord.internal.model.Unit.Jpa;
import io.liverecord.internal.model.fixture.Mapped;
import io.liverecord.internal.model.fixture.Woven;
import io.liverecord.internal.model.fixture.Zoo;
import io.liverecord.internal.model.fixture.Zoo.Animal;
import io.liverecord.internal.model.fixture.Zoo.Category;
import io.liverecord.internal.model.fixture.Zoo.Dog;
import io.liverecord.internal.model.fixture.Zoo.Keeper;
import io.liverecord.internal.value.Types;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AssociationsTest {
    @ParameterizedTest
    @EnumSource(Jpa.class)
    void owningSidesTravelAsKeysAndSubclassesAddTheirAttributes(Jpa provider) {
        try (Unit unit = zoo(provider)) {
            Models models = unit.snakeCaseModels();
            Model dog = models.live("Dog");

            assertThat(unit.load(models, Animal.class, 1L))
                    .isEqualTo("{'id':1,'category_ids':[9,10],'chip':null,'keeper_id':5,'name':null,'breed':'pug'}");
            assertThat(unit.load(models, Keeper.class, 5L))
                    .isEqualTo("{'id':5,'favourite_id':1,'name':null,'town_id':null}");
            assertThat(dog.attribute("name")).isSameAs(dog.root().attribute("name"));
            assertThat(dog.family()).extracting(Model::name).containsExactly("Animal", "Cat", "Dog", "Puppy");
            assertThat(dog.attribute("keeperId").twin()).isSameAs(dog.attribute("keeper"));
            assertThat(models.live("Keeper").attribute("animals").association().describe())
                    .isEqualTo("{\"model\":\"Animal\",\"foreignKey\":\"keeper_id\",\"many\":true,\"owner\":false}");
            assertThat(models.live("Town")).isNull();
        }
    }

    @Test
    void aHibernateProxyGivesItsKeyWithoutLoadingAndItsSubclassWhenRead() {
        try (Unit unit = zoo(Jpa.HIBERNATE);
                EntityManager manager = unit.factory.createEntityManager()) {
            Models models = unit.models();
            Keeper keeper = manager.find(Keeper.class, 5L);
            Attribute favourite = models.live("Keeper").attribute("favourite");

            assertThat(favourite.json(keeper)).isEqualTo("1");
            assertThat(unit.factory.getPersistenceUnitUtil().isLoaded(keeper.favourite))
                    .isFalse();
            assertThat(favourite.read(keeper)).isExactlyInstanceOf(Dog.class);
            assertThat(Unit.json(models, keeper.favourite)).contains("'breed':'pug'");
        }
    }

    @Test
    @SuppressWarnings("unchecked")
    void wovenFieldsAreLoadedWhenReadButNotForTheirKey() throws Exception {
        WeavingLoader loader = new WeavingLoader(Woven.class);
        List<String> names = Stream.of(Woven.Author.class, Woven.Letter.class, Woven.Reply.class)
                .map(Class::getName)
                .toList();
        try (Unit unit = new Unit(Jpa.ECLIPSELINK, List.of(), names, loader);
                EntityManager manager = unit.factory.createEntityManager()) {
            unit.write((Consumer<EntityManager>) Types.instantiate(loader.loadClass(Woven.Rows.class.getName())));
            Models models = unit.models();

            for (Model model : List.of(models.byEntityName("Letter"), models.byEntityName("Reply"))) {
                manager.clear();
                Object entity = manager.find(model.type(), 1L);
                assertThat(model.attribute("author").json(entity)).isEqualTo("7");
                assertThat(unit.factory.getPersistenceUnitUtil().isLoaded(entity, "author"))
                        .isFalse();
                assertThat(model.attribute("author").read(entity))
                        .isInstanceOf(models.byEntityName("Author").type());
                model.attribute("author").property().set(entity, null);
                assertThat(model.attribute("author").json(entity)).isEqualTo("null");
            }
            assertThat(unit.load(models, models.byEntityName("Letter").type(), 1L))
                    .isEqualTo("{'id':1,'author_id':7,'body':'long','censor_id':null}");
        }
    }

    @ParameterizedTest
    @EnumSource(Jpa.class)
    void mappingsInXmlCountToo(Jpa provider) {
        try (Unit unit = new Unit(provider, List.of("io/liverecord/internal/model/mapped-orm.xml"))) {
            Models models = unit.models();
            Mapped.Shelf shelf = new Mapped.Shelf();
            shelf.notes.addAll(List.of("z", "a"));

            assertThat(Unit.json(models, shelf)).isEqualTo("{'id':0,'notes':['z','a']}");
            assertThat(Unit.json(models, new Mapped.Box())).isEqualTo("{'id':0,'covers_id':null,'shelf_id':null}");
            assertThat(models.live("Shelf").attribute("lid").association().owningAttribute())
                    .isSameAs(models.live("Box").attribute("covers"));
        }
    }

    private static Unit zoo(Jpa provider) {
        Unit unit = new Unit(provider, Zoo.classes());
        unit.write(manager -> {
            Dog dog = new Dog();
            dog.id = 1;
            dog.breed = "pug";
            for (long id : List.of(10L, 9L)) {
                Category category = new Category();
                category.id = id;
                manager.persist(category);
                dog.categories.add(category);
            }
            dog.keeper = new Keeper();
            dog.keeper.id = 5;
            manager.persist(dog.keeper);
            manager.persist(dog);
            dog.keeper.favourite = dog;
        });
        return unit;
    }
}
