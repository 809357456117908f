package io.liverecord.internal.model;

import io.liverecord.internal.config.Settings;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.SharedCacheMode;
import jakarta.persistence.ValidationMode;
import jakarta.persistence.spi.ClassTransformer;
import jakarta.persistence.spi.PersistenceProvider;
import jakarta.persistence.spi.PersistenceUnitInfo;
import jakarta.persistence.spi.PersistenceUnitTransactionType;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.hibernate.jpa.HibernatePersistenceProvider;

/** A persistence unit of the given classes,  by default on an H2 database of its own. */
public final class Unit implements AutoCloseable {
    /** The JPA providers of the servers that we support. */
    public enum Jpa {
        ECLIPSELINK,
        HIBERNATE
    }

    public final EntityManagerFactory factory;

    public Unit(Jpa provider, Class<?>... classes) {
        this(provider, List.of(), classes);
    }

    public Unit(Jpa provider, List<String> mappingFiles, Class<?>... classes) {
        this(provider, mappingFiles, Arrays.stream(classes).map(Class::getName).toList(), null);
    }

    /** With a weaving loader, the classes are changed as they load, as they are in a server. */
    Unit(Jpa provider, List<String> mappingFiles, List<String> classNames, WeavingLoader weaving) {
        this(provider, h2(), mappingFiles, classNames, weaving);
    }

    Unit(Jpa provider, DataSource database, List<String> mappingFiles, List<String> classNames, WeavingLoader weaving) {
        String name = UUID.randomUUID().toString();
        Properties properties = new Properties();
        properties.put("jakarta.persistence.schema-generation.database.action", "create");
        properties.put("eclipselink.weaving", String.valueOf(weaving != null));
        properties.put("eclipselink.logging.level", "SEVERE");
        Map<String, Object> answers = new HashMap<>(Map.of(
                "getPersistenceUnitName",
                name,
                "getTransactionType",
                PersistenceUnitTransactionType.RESOURCE_LOCAL,
                "getNonJtaDataSource",
                database,
                "getMappingFileNames",
                mappingFiles,
                "getJarFileUrls",
                List.of(),
                "getManagedClassNames",
                classNames,
                "excludeUnlistedClasses",
                true,
                "getSharedCacheMode",
                SharedCacheMode.NONE,
                "getValidationMode",
                ValidationMode.AUTO,
                "getProperties",
                properties));
        ClassLoader loader = Unit.class.getClassLoader();
        answers.put("getClassLoader", weaving == null ? loader : weaving);
        answers.put("getNewTempClassLoader", loader);
        // A folder with no orm.xml, so that other tests' mappings stay out.
        answers.put("getPersistenceUnitRootUrl", Unit.class.getResource("fixture/"));
        PersistenceUnitInfo info = (PersistenceUnitInfo) Proxy.newProxyInstance(
                loader, new Class<?>[] {PersistenceUnitInfo.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("addTransformer") && weaving != null) {
                        weaving.use((ClassTransformer) arguments[0]);
                    }
                    return method.getDeclaringClass() == Object.class
                            ? method.invoke(name, arguments)
                            : answers.get(method.getName());
                });
        PersistenceProvider implementation = provider == Jpa.HIBERNATE
                ? new HibernatePersistenceProvider()
                : new org.eclipse.persistence.jpa.PersistenceProvider();
        factory = implementation.createContainerEntityManagerFactory(info, new HashMap<>());
    }

    private static DataSource h2() {
        JdbcDataSource database = new JdbcDataSource();
        database.setURL("jdbc:h2:mem:" + UUID.randomUUID() + ";MODE=LEGACY;DB_CLOSE_DELAY=-1");
        return database;
    }

    public Models models() {
        return Models.of(factory.getMetamodel(), Settings.defaults());
    }

    public Models snakeCaseModels() {
        return Models.of(factory.getMetamodel(), Settings.of(Map.of("liverecord.naming", "snake_case")));
    }

    public void persist(Object... entities) {
        write(manager -> Arrays.stream(entities).forEach(manager::persist));
    }

    public void write(Consumer<EntityManager> work) {
        read(manager -> {
            manager.getTransaction().begin();
            work.accept(manager);
            manager.getTransaction().commit();
            return null;
        });
    }

    public <T> T read(Function<EntityManager, T> work) {
        try (EntityManager manager = factory.createEntityManager()) {
            return work.apply(manager);
        }
    }

    /** Every attribute of the record that travels, after a fresh load. */
    public String load(Models models, Class<?> type, Object id) {
        return read(manager -> json(models, manager.find(type, id)));
    }

    public static String json(Models models, Object entity) {
        Model model = models.ofEntity(entity);
        return model.setOf(model.attributes()).json(entity).replace('"', '\'');
    }

    @Override
    public void close() {
        factory.close();
    }
}
