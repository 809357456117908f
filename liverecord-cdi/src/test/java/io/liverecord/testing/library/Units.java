package io.liverecord.testing.library;

import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.SharedCacheMode;
import jakarta.persistence.ValidationMode;
import jakarta.persistence.spi.ClassTransformer;
import jakarta.persistence.spi.PersistenceProvider;
import jakarta.persistence.spi.PersistenceUnitInfo;
import jakarta.persistence.spi.PersistenceUnitTransactionType;
import jakarta.persistence.spi.TransformerException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.UUID;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.hibernate.jpa.HibernatePersistenceProvider;

/** Starts persistence units as a container would, with the shared cache on. */
public final class Units {
    private static final Logger HIBERNATE = Logger.getLogger("org.hibernate");

    private Units() {}

    /** Loads its own copy of some classes and those nested in them, through the provider's transformer. */
    public static final class Weaver extends ClassLoader {
        private final List<String> names;
        private ClassTransformer transformer;

        public Weaver(Collection<Class<?>> classes) {
            super(Units.class.getClassLoader());
            names = classes.stream().map(type -> type.getNestHost().getName()).toList();
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!names.contains(name.split("\\$", -1)[0])) {
                return super.loadClass(name, resolve);
            } else if (findLoadedClass(name) != null) {
                return findLoadedClass(name);
            }
            String path = name.replace('.', '/');
            try (InputStream in = getParent().getResourceAsStream(path + ".class")) {
                if (in == null) {
                    throw new ClassNotFoundException(name);
                }
                byte[] plain = in.readAllBytes();
                byte[] bytes = Objects.requireNonNullElse(transformer.transform(this, path, null, null, plain), plain);
                return defineClass(name, bytes, 0, bytes.length);
            } catch (IOException | TransformerException failure) {
                throw new ClassNotFoundException(name, failure);
            }
        }
    }

    /** @param weaver null for the classes as they are */
    public static EntityManagerFactory start(
            Setup setup, Database database, List<Class<?>> classes, boolean createsTables, Weaver weaver) {
        HIBERNATE.setLevel(Level.SEVERE);
        String name = UUID.randomUUID().toString();
        DataSource source = database.dataSource();
        Properties properties = new Properties();
        properties.put("jakarta.persistence.schema-generation.database.action", createsTables ? "create" : "none");
        properties.put("eclipselink.weaving", String.valueOf(weaver != null));
        properties.put("eclipselink.logging.level", "OFF");
        properties.put("eclipselink.deploy-on-startup", "false");
        PersistenceUnitInfo info =
                Database.proxy(PersistenceUnitInfo.class, (self, method, arguments) -> switch (method.getName()) {
                    case "getPersistenceUnitName", "toString" -> name;
                    case "getTransactionType" -> PersistenceUnitTransactionType.RESOURCE_LOCAL;
                    case "getNonJtaDataSource" -> source;
                    case "getMappingFileNames", "getJarFileUrls" -> List.of();
                    case "getManagedClassNames" ->
                        classes.stream().map(Class::getName).toList();
                    case "getPersistenceUnitRootUrl" ->
                        Units.class.getProtectionDomain().getCodeSource().getLocation();
                    case "excludeUnlistedClasses" -> true;
                    case "getSharedCacheMode" -> SharedCacheMode.DISABLE_SELECTIVE;
                    case "getValidationMode" -> ValidationMode.NONE;
                    case "getProperties" -> properties;
                    case "getClassLoader" -> weaver == null ? Units.class.getClassLoader() : weaver;
                    case "getNewTempClassLoader" -> Units.class.getClassLoader();
                    case "addTransformer" -> {
                        if (weaver != null) {
                            weaver.transformer = (ClassTransformer) arguments[0];
                        }
                        yield null;
                    }
                    default -> null;
                });
        PersistenceProvider provider = setup.isHibernate()
                ? new HibernatePersistenceProvider()
                : new org.eclipse.persistence.jpa.PersistenceProvider();
        return provider.createContainerEntityManagerFactory(info, new HashMap<>());
    }
}
