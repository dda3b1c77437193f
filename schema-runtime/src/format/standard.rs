//! Which draft has which format.

/// Declares [`Standard`] from rows of: variant, name, drafts, function, and the feature it needs.
macro_rules! standards {
    ($($variant:ident $name:literal $drafts:pat => $function:ident $(if $feature:literal)?,)*) => {
        /// A standard format, as one draft defines it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Standard {
            $(#[doc = concat!("`", $name, "` in drafts `", stringify!($drafts), "`.")] $variant,)*
        }

        impl Standard {
            /// `draft` is 3, 4, 6, 7, 2019, 2020 or [`Standard::KUBERNETES`]. `None` where that
            /// draft has no such format.
            pub fn named(name: &str, draft: u16) -> Option<Standard> {
                match (name, draft) {
                    $(($name, $drafts) => Some(Standard::$variant),)*
                    _ => None,
                }
            }

            /// The names of the formats of `draft`.
            pub fn names(draft: u16) -> impl Iterator<Item = &'static str> {
                [$(matches!(draft, $drafts).then_some($name)),*].into_iter().flatten()
            }

            /// The name in a schema.
            pub fn name(self) -> &'static str {
                match self {
                    $(Standard::$variant => $name,)*
                }
            }

            /// The name of its `fn(&str) -> bool` in this module.
            pub fn function(self) -> &'static str {
                match self {
                    $(Standard::$variant => stringify!($function),)*
                }
            }

            /// The feature of this crate that its function needs.
            pub fn feature(self) -> Option<&'static str> {
                match self {
                    $(Standard::$variant => None$(.or(Some($feature)))?,)*
                }
            }

            /// `None` where its feature is off.
            pub fn accepts(self, text: &str) -> Option<bool> {
                self.test().map(|test| test(text))
            }

            /// Its function. `None` where its feature is off.
            pub fn test(self) -> Option<fn(&str) -> bool> {
                match self {
                    $(
                        $(#[cfg(not(feature = $feature))] Standard::$variant => None,
                        #[cfg(feature = $feature)])?
                        Standard::$variant => Some(super::$function),
                    )*
                }
            }
        }
    };
}

impl Standard {
    /// Stands in place of a draft for the formats of a CustomResourceDefinition.
    pub const KUBERNETES: u16 = 0;
}

standards! {
    DateTime "date-time" 0 | 3.. => date_time,
    Date "date" 0 | 3 | 7.. => date,
    Time "time" 7.. => time,
    Duration "duration" 2019.. => duration,
    AddrSpec "email" 3..=2019 => addr_spec,
    Mailbox "email" 2020.. => mailbox,
    IdnEmail "idn-email" 7.. => idn_email if "idn",
    PlainHostname "hostname" 4..=6 => plain_hostname,
    Hostname "hostname" 7.. => hostname,
    IdnHostname "idn-hostname" 7.. => idn_hostname if "idn",
    Ipv4 "ipv4" 4.. => ipv4,
    Ipv6 "ipv6" 0 | 3.. => ipv6,
    Uri "uri" 3.. => uri,
    UriReference "uri-reference" 6.. => uri_reference,
    Iri "iri" 7.. => iri,
    IriReference "iri-reference" 7.. => iri_reference,
    UriTemplate "uri-template" 6.. => uri_template,
    Uuid "uuid" 2019.. => uuid,
    JsonPointer "json-pointer" 6.. => json_pointer,
    RelativeJsonPointer "relative-json-pointer" 7..=2019 => relative_json_pointer,
    ShiftingJsonPointer "relative-json-pointer" 2020.. => shifting_json_pointer,
    Regex "regex" 3 | 7.. => regex,
    LocalTime "time" 3 => local_time,
    Draft3Hostname "host-name" 3 => plain_hostname,
    IpAddress "ip-address" 3 => ipv4,
    Color "color" 3 => color,
    Style "style" 3 => style,
    Phone "phone" 3 => anything,
    UtcMillisec "utc-millisec" 3 => anything,
    RequestUri "uri" 0 => request_uri,
    NamedAddress "email" 0 => named_address,
    WideHostname "hostname" 0 => wide_hostname,
    PaddedIpv4 "ipv4" 0 => padded_ipv4,
    Cidr "cidr" 0 => cidr,
    Mac "mac" 0 => mac,
    LooseUuid "uuid" 0 => loose_uuid,
    Base64 "byte" 0 => base64,
}
